// Every line of the output is the same line of the source, which keeps stack traces true without source maps.
import vm from 'node:vm';
import { transform, type Options, type Transform } from 'sucrase';
import { extensionOf } from '../built-in';
import { positionAt, syntaxError } from '../position';
import { readText } from '../text';
import { tsconfigFor } from './find-tsconfig';
import { findUnsupported, replaceImportMeta } from './syntax';

export interface CommonJs {
  /** Expects `module.meta` to be the file's `import.meta`. */
  code: string;
  hasTopLevelAwait: boolean;
}

// While sucrase runs, the source's own `require` is spelt like this, so that the calls it generates stand out.
const OWN_REQUIRE = 'requ\u0131re\u01C3';
const GENERATED_REQUIRE = /\brequire\(('(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")\)/g;

export function toModule(file: string): string {
  return transpile(file, (source) => source, []);
}

/** `hoistsImports` runs all imports before the first statement, as an ES module does. */
export function toCommonJs(file: string, hoistsImports: boolean): CommonJs {
  const disguise = (source: string, isJsx: boolean): string =>
    replaceImportMeta(source, isJsx, '__meta').replace(
      /require(?<!\bimport\s+(?:type\s+)?[\w$]+\s*=\s*require)/g,
      OWN_REQUIRE,
    );
  const imports: string[] = [];
  const body = transpile(file, disguise, ['imports'])
    .replace(GENERATED_REQUIRE, (call) => (imports.push(`__${call};`), `__${call}`))
    .replaceAll(OWN_REQUIRE, 'require');
  const markAsModule = /Object\.defineProperty\(exports, "__esModule".*?\);/.exec(body)?.[0] ?? '';
  const hoisted = hoistsImports ? markAsModule + imports.join('') : '';
  // The block lets a file declare its own `require` and `__dirname`, as ES modules often do.
  const code = `"use strict";const __require=require,__meta=module.meta;${hoisted}{${body}\n}`;
  return { code, hasTopLevelAwait: hasTopLevelAwait(body) };
}

function transpile(file: string, prepare: (source: string, isJsx: boolean) => string, more: Transform[]): string {
  const source = readText(file).replace(/^#!/, '//');
  const isJsx = extensionOf(file) === '.tsx';
  const transforms: Transform[] = ['typescript', ...(isJsx ? (['jsx'] as const) : []), ...more];
  const options = isJsx || /\bimport\b/.test(source) ? optionsFromTsconfig(file) : {};
  let parsed = source;
  try {
    const unsupported = findUnsupported(source, isJsx);
    if (unsupported) {
      const reason = `the built-in TypeScript loader cannot run ${unsupported.what}. Run: npm install --save-dev tsx`;
      throw syntaxError(file, source, positionAt(source, unsupported.offset), reason);
    }
    parsed = prepare(source, isJsx);
    return transform(parsed, { ...options, transforms, disableESTransforms: true, preserveDynamicImport: true }).code;
  } catch (cause) {
    if (!(cause instanceof SyntaxError) || !('pos' in cause)) throw cause;
    const reason = cause.message.replace(/ \(\d+:\d+\)$/, '');
    throw syntaxError(file, source, positionAt(parsed, Number(cause.pos)), reason, cause);
  }
}

function optionsFromTsconfig(file: string): Omit<Options, 'transforms'> {
  const options = tsconfigFor(file)?.options ?? {};
  return {
    production: true,
    keepUnusedImports: options.verbatimModuleSyntax ?? false,
    jsxRuntime: options.jsx?.startsWith('react-jsx') ? 'automatic' : 'classic',
    jsxImportSource: options.jsxImportSource,
    jsxPragma: options.jsxFactory,
    jsxFragmentPragma: options.jsxFragmentFactory,
  };
}

/** V8 is asked: a static block forbids `await` outside its functions, and an async function allows it. */
function hasTopLevelAwait(code: string): boolean {
  return /\bawait\b/.test(code) && !compiles(`(class { static {${code}\n} })`) && compiles(`(async () => {${code}\n})`);
}

function compiles(code: string): boolean {
  try {
    new vm.Script(code);
    return true;
  } catch (error) {
    if ((error as Error).name === 'SyntaxError') return false;
    throw error;
  }
}

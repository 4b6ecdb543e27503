// The rules for `import()`. They run in this thread where Node has `registerHooks`, and in Node's hooks thread elsewhere.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { statOf } from '../../discover/folders';
import { settled, type Steps } from '../../steps';
import { codeOf } from '../../values';
import { isTypeScript } from '../built-in';
import { isDeclaredModule } from '../module-kind';
import { resolveImport } from '../typescript/resolve-import';

/** What a set of hooks is for: one file, or all TypeScript. They leave everything else alone. */
export type Scope = { file: string } | { hasOtherLoader: boolean };

export interface HookContext {
  conditions?: Iterable<string>;
  parentURL?: string | undefined;
  importAttributes?: Record<string, string | undefined>;
}

export interface HookResult {
  url?: string;
  format?: string | null | undefined;
  source?: unknown;
  importAttributes?: Record<string, string | undefined>;
  shortCircuit?: boolean;
}

export type Next = (request: string, context: HookContext) => HookResult | Promise<HookResult>;
export type SourceOf = (url: string) => string | Promise<string>;

const NEXT = 'The next import hook';

function fileOf(url: string | undefined): string {
  return url?.startsWith('file:') ? fileURLToPath(url) : '';
}

/** `registerHooks` also sees every `require`, which has hooks of its own. */
function isImport({ conditions = [] }: HookContext): boolean {
  return ![...conditions].includes('require');
}

export function* resolve(scope: Scope, specifier: string, context: HookContext, next: Next): Steps<HookResult> {
  if ('file' in scope || !isImport(context)) return yield* settled(next(specifier, context), NEXT);
  const importer = fileOf(context.parentURL);
  const request = fileOf(specifier) || specifier;
  const isFolderConfig = isTypeScript(request) && statOf(request)?.isDirectory();
  const file = isTypeScript(importer) || isFolderConfig ? resolveImport(request, importer) : undefined;
  const result = yield* settled(next(file && file !== request ? pathToFileURL(file).href : specifier, context), NEXT);
  // TypeScript lets JSON be imported without the attribute that Node insists on.
  if (isTypeScript(importer) && result.format === 'json') return { ...result, importAttributes: { type: 'json' } };
  return result;
}

export function* load(
  scope: Scope,
  sourceOf: SourceOf,
  url: string,
  context: HookContext,
  next: Next,
): Steps<HookResult> {
  const file = isImport(context) ? fileOf(url) : '';
  if ('file' in scope ? file !== scope.file : !isTypeScript(file)) return yield* settled(next(url, context), NEXT);
  if ('hasOtherLoader' in scope && scope.hasOtherLoader && isDeclaredModule(file)) {
    // The project's own loader comes first, if it hooks `import` too. Then the result is JavaScript.
    try {
      const result = yield* settled(next(url, context), NEXT);
      if (result.format === 'module') return result;
    } catch (error) {
      if (!/^ERR_(?:UNKNOWN_FILE_EXTENSION|UNSUPPORTED_NODE_MODULES_TYPE_STRIPPING)$/.test(String(codeOf(error))))
        throw error;
    }
  }
  return { format: 'module', source: yield* settled(sourceOf(url), NEXT), shortCircuit: true };
}

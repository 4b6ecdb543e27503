import ts = require('typescript');
import type { Format, Input } from '../types';

export interface Emitted {
  /** tsc's own line breaks are CR LF. Any other is inside a string or a template, since the source has no CR. */
  code: string;
  /** The `mappings` of its source map. */
  mappings: string;
}

const JSX_MODES: Record<string, ts.JsxEmit> = {
  'react-jsx': ts.JsxEmit.ReactJSX,
  'react-jsxdev': ts.JsxEmit.ReactJSXDev,
};

/** The program that `transpileModule` makes, but of a file that is parsed already. */
export function programOf(source: ts.SourceFile, input: Input, format: Format): ts.Program {
  const host: ts.CompilerHost = {
    getSourceFile: (name) => (name === source.fileName ? source : undefined),
    fileExists: (name) => name === source.fileName,
    readFile: () => undefined,
    writeFile: () => undefined,
    getDefaultLibFileName: () => 'lib.d.ts',
    getCurrentDirectory: () => '/',
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => '\r\n',
  };
  return ts.createProgram([source.fileName], optionsFor(input, format), host);
}

/** What tsc makes of the file, for a Node that has all of ES2022. `finish` comes after tsc's own changes. */
export function emit(program: ts.Program, finish: ts.TransformerFactory<ts.SourceFile>): Emitted {
  const emitted: Emitted = { code: '', mappings: '' };
  const write = (name: string, text: string): void => {
    if (name.endsWith('.map')) emitted.mappings = (JSON.parse(text) as Emitted).mappings;
    else emitted.code = text.slice(0, text.lastIndexOf('//# sourceMappingURL='));
  };
  program.emit(undefined, write, undefined, false, { after: [finish] });
  return emitted;
}

function optionsFor({ semantics, language }: Input, format: Format): ts.CompilerOptions {
  return {
    ...semantics,
    verbatimModuleSyntax: language === 'js' || (semantics.verbatimModuleSyntax ?? false),
    jsx: JSX_MODES[semantics.jsx ?? ''] ?? ts.JsxEmit.React,
    target: ts.ScriptTarget.ES2022,
    // Unlike plain CommonJS, Node16 leaves import() as it is.
    module: format === 'module' ? ts.ModuleKind.Preserve : ts.ModuleKind.Node16,
    newLine: ts.NewLineKind.CarriageReturnLineFeed,
    removeComments: true,
    sourceMap: true,
    allowJs: language.startsWith('js'),
    isolatedModules: true,
    noCheck: true,
    noLib: true,
    noResolve: true,
    suppressOutputPathCheck: true,
    types: [],
  };
}

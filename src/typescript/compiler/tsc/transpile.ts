// The full compile. The build gives the files of this folder all of tsc, and the others only its parser.
import ts = require('typescript/lib/typescript');
import { positionAt } from '../../../data/position';
import type { Format, Input } from '../../types';
import { NO_SOURCE_IMPORTS, type Fault } from '../early-errors';
import { isExportEquals, isNamed, parseOptions, setIsModule, startOf, type SourceFile } from '../syntax';
import { countEnumsOn } from './enums';
import { layOut, type LaidOut } from './layout';

const JSX_MODES: Record<string, ts.JsxEmit> = {
  'react-jsx': ts.JsxEmit.ReactJSX,
  'react-jsxdev': ts.JsxEmit.ReactJSXDev,
};

/** What tsc makes of a file for a Node that has all of ES2022, with its imports and exports still in it. */
export function transpile({ fileName, text, goal }: SourceFile, input: Input, format: Format): LaidOut | Fault {
  const source = ts.createSourceFile(fileName, text, parseOptions(goal), true);
  // tsc imports the automatic JSX runtime only into a module.
  const importsJsx = input.language.endsWith('x') && (input.semantics.jsx ?? '') in JSX_MODES;
  setIsModule(source as SourceFile, format === 'module' || importsJsx);
  const program = programOf(source, input);
  const [fault] = program.getSyntacticDiagnostics(source);
  if (fault) return { at: positionAt(text, fault.start), reason: reasonFor(fault, source) };

  let code = '';
  let mappings = '';
  const write = (name: string, written: string): void => {
    if (name.endsWith('.map')) ({ mappings } = JSON.parse(written) as { mappings: string });
    else code = written.slice(0, written.lastIndexOf('//# sourceMappingURL='));
  };
  program.emit(undefined, write, undefined, false, { before: [exportEqualsLast], after: [countEnumsOn] });
  return layOut(code, mappings);
}

function reasonFor({ start, messageText }: ts.DiagnosticWithLocation, source: ts.SourceFile): string {
  // tsc reads `import source x from` as the start of `import source = x`.
  const isSourceImport = source.statements
    .filter(ts.isImportEqualsDeclaration)
    .some(({ name, moduleReference }) => isNamed(name, 'source') && startOf(moduleReference, source) === start);
  return isSourceImport ? NO_SOURCE_IMPORTS : ts.flattenDiagnosticMessageText(messageText, ' ');
}

/** In CommonJS, tsc runs `export =` after all other statements. */
function exportEqualsLast(): ts.Transformer<ts.SourceFile> {
  return (file) => {
    const last = file.statements.filter(isExportEquals);
    if (last.length === 0) return file;
    return ts.factory.updateSourceFile(file, [...file.statements.filter((each) => !isExportEquals(each)), ...last]);
  };
}

/** The program that `transpileModule` makes, but of a file that is parsed already. */
function programOf(source: ts.SourceFile, input: Input): ts.Program {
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
  return ts.createProgram([source.fileName], optionsFor(input), host);
}

function optionsFor({ semantics, language }: Input): ts.CompilerOptions {
  return {
    ...semantics,
    verbatimModuleSyntax: language === 'js' || (semantics.verbatimModuleSyntax ?? false),
    jsx: JSX_MODES[semantics.jsx ?? ''] ?? ts.JsxEmit.React,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    // These are the only CR LF in the output, since the source has no CR.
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

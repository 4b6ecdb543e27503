import * as ts from 'typescript';
import { replace, RUNTIME, type Edit } from './rewrite';
import { isNamed, textOf, walk } from './syntax';

type Use = 'code' | 'metadata';

/** Makes each use of an import read it afresh, which keeps it live. `declarations` has the imports by local name. */
export function referenceEdits(
  file: ts.SourceFile,
  declarations: ReadonlyMap<string, ts.Node>,
): { edits: Edit[]; used: Map<string, Use> } {
  const edits: Edit[] = [];
  const used = new Map<string, Use>();
  if (declarations.size === 0) return { edits, used };
  const checker = checkerFor(file);
  walk(file, (node) => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return 'skip children';
    if (!ts.isIdentifier(node) || !declarations.has(textOf(node)) || !isReference(node)) return undefined;
    const symbol = checker.resolveName(textOf(node), node, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true);
    if (!symbol?.declarations?.some((declaration) => declaration === declarations.get(textOf(node)))) return undefined;
    if (used.get(textOf(node)) !== 'code') used.set(textOf(node), isInMetadata(node) ? 'metadata' : 'code');
    edits.push(replace(node, file, readingOf(node)));
    return undefined;
  });
  return { edits, used };
}

function isReference(node: ts.Identifier): boolean {
  const parent: ts.Node & Partial<Record<'name' | 'propertyName' | 'label', ts.Node>> = node.parent;
  if (ts.isShorthandPropertyAssignment(node.parent)) return true;
  return parent.name !== node && parent.propertyName !== node && parent.label !== node;
}

function isInMetadata(node: ts.Node): boolean {
  return (
    ts.findAncestor(node, (each) => ts.isCallExpression(each) && isNamed(each.expression, '__metadata')) !== undefined
  );
}

function readingOf(node: ts.Identifier): string {
  const reading = `${RUNTIME}.imports.${textOf(node)}`;
  if (ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node) return `${textOf(node)}: ${reading}`;
  // An imported function is called with no `this`.
  return isCalled(node) ? `(0, ${reading})` : reading;
}

function isCalled(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return isCalled(parent);
  return ts.isCallExpression(parent) ? parent.expression === node : ts.isTaggedTemplateExpression(parent);
}

/** The checker is asked only about scopes, so it gets this one file and no library. */
function checkerFor(file: ts.SourceFile): ts.TypeChecker {
  const host: ts.CompilerHost = {
    getSourceFile: (name) => (name === file.fileName ? file : undefined),
    fileExists: (name) => name === file.fileName,
    readFile: () => undefined,
    writeFile: () => undefined,
    getDefaultLibFileName: () => 'lib.d.ts',
    getCurrentDirectory: () => '/',
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => '\n',
  };
  const options = { allowJs: true, noLib: true, noResolve: true, types: [], target: ts.ScriptTarget.ESNext };
  return ts.createProgram([file.fileName], options, host).getTypeChecker();
}

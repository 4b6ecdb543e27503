// What the language refuses, and V8 would let pass in the function that we make of a file.
import ts = require('typescript');
import type { Position } from '../../data/position';
import type { Format, Linkage } from '../types';
import { changeOf, isAtTopLevel, isNamed, positionOf, textOf, type SourceFile } from './syntax';

export const NO_SOURCE_IMPORTS = 'source imports are not supported in a file that this tool compiles';

export interface Fault {
  at: Position;
  reason: string;
}

/** `import()` and `import.meta` become a call and a property, for which V8 has no rules. */
export function earlyErrorIn(source: SourceFile, format: Format): Fault | undefined {
  for (const node of source.nodes) {
    const keyword = format === 'module' ? needsFunction(node) : undefined;
    const reason = keyword && isAtTopLevel(node) ? `${keyword} is allowed only in a function` : misuseOf(node);
    if (reason) return { at: positionOf(node, source), reason };
  }
  return undefined;
}

function misuseOf(node: ts.Node): string | undefined {
  const { parent } = node;
  if (node.kind === ts.SyntaxKind.ImportKeyword) {
    const given = ts.isCallExpression(parent) && parent.expression === node && !parent.questionDotToken;
    const isSound = given && [1, 2].includes(parent.arguments.length) && !parent.arguments.some(ts.isSpreadElement);
    return isSound ? undefined : 'import() takes a specifier, and may take options';
  }
  if (!ts.isMetaProperty(node) || node.keywordToken !== ts.SyntaxKind.ImportKeyword) return undefined;
  if (textOf(node.name) === 'source') return NO_SOURCE_IMPORTS;
  if (textOf(node.name) !== 'meta') return `import.${textOf(node.name)} is not supported. Did you mean import.meta?`;
  return changeOf(node) ? 'import.meta cannot be assigned to' : undefined;
}

function needsFunction(node: ts.Node): string | undefined {
  if (ts.isReturnStatement(node)) return 'return';
  if (ts.isYieldExpression(node)) return 'yield';
  if (ts.isExpressionStatement(node) && isNamed(node.expression, 'yield')) return 'yield';
  return ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.NewKeyword ? 'new.target' : undefined;
}

export function exportedTwice({ exports, reexports }: Linkage): Fault | undefined {
  const names = new Set<string>();
  for (const { as, at } of [...exports, ...reexports].sort((a, b) => a.at.line - b.at.line)) {
    if (names.has(as)) return { at, reason: `Duplicate export of '${as}'` };
    names.add(as);
  }
  return undefined;
}

import * as ts from 'typescript';
import { replace, type Edit } from './rewrite';
import { isAssignment, walk } from './syntax';

/**
 * In `enum F { X = Imported.B, Y }`, Y is one more than X. Compiling one file alone, tsc cannot know X and makes Y
 * `undefined`. This has it counted when the file runs.
 */
export function enumEdits(file: ts.SourceFile): Edit[] {
  const edits: Edit[] = [];
  walk(file, (node) => {
    if (!ts.isBlock(node)) return;
    const members = node.statements.map(memberOf);
    for (const [index, member] of members.entries()) {
      const previous = members[index - 1]?.left;
      if (!member || !previous || !ts.isVoidExpression(member.right)) continue;
      edits.push(replace(member.right, file, `${file.text.slice(previous.pos, previous.end)} + 1`));
    }
  });
  return edits;
}

/** The inner assignment of `F[F["X"] = value] = "X"`. */
function memberOf(statement: ts.Statement): ts.BinaryExpression | undefined {
  if (!ts.isExpressionStatement(statement) || !isAssignment(statement.expression)) return undefined;
  const { left, right } = statement.expression;
  if (!ts.isElementAccessExpression(left) || !ts.isStringLiteral(right)) return undefined;
  const inner = left.argumentExpression;
  return isAssignment(inner) && ts.isElementAccessExpression(inner.left) ? inner : undefined;
}

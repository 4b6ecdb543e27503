import ts = require('typescript');
import { substitute } from './rewrite';
import { isAssignment } from './syntax';

const { factory } = ts;

/**
 * In `enum F { X = Imported.B, Y }`, Y is one more than X. Compiling one file alone, tsc cannot know X and makes Y
 * `undefined`. This has it counted when the file runs.
 */
export function countEnumsOn(context: ts.TransformationContext): void {
  let previous: ts.Expression | undefined;
  // tsc writes a member as `F[F["Y"] = value] = "Y"`, and the members are printed in order.
  substitute(context, [ts.SyntaxKind.ElementAccessExpression], (node) => {
    const access = node as ts.ElementAccessExpression;
    const member = access.argumentExpression;
    if (member.pos >= 0 || !isAssignment(member) || !ts.isElementAccessExpression(member.left)) return undefined;
    const before = previous;
    previous = member.left;
    if (!before || !ts.isVoidExpression(member.right)) return undefined;
    const counted = factory.createAssignment(member.left, factory.createAdd(before, factory.createNumericLiteral(1)));
    return factory.updateElementAccessExpression(access, access.expression, counted);
  });
}

import ts = require('typescript/lib/typescript');
import { isAssignment } from '../syntax';

const { factory } = ts;

/**
 * In `enum F { X = Imported.B, Y }`, Y is one more than X, and if X is a string it has no reverse entry. Compiling one
 * file alone, tsc cannot know X. This has both worked out when the file runs.
 */
export function countEnumsOn(context: ts.TransformationContext): ts.Transformer<ts.SourceFile> {
  let previous: ts.Expression | undefined;
  const earlier = context.onSubstituteNode;
  context.enableSubstitution(ts.SyntaxKind.ElementAccessExpression);
  // tsc writes a member as `F[F["Y"] = value] = "Y"`, and its printer asks about the members in order.
  context.onSubstituteNode = (hint, given) => {
    const access = earlier(hint, given);
    if (!ts.isElementAccessExpression(access)) return access;
    const member = access.argumentExpression;
    if (member.pos >= 0 || !isAssignment(member) || !ts.isElementAccessExpression(member.left)) return access;
    const before = previous;
    previous = member.left;
    if (mayBeConstant(member.right)) {
      const target = factory.createConditionalExpression(
        factory.createStrictEquality(factory.createTypeOfExpression(member), factory.createStringLiteral('string')),
        undefined,
        factory.createObjectLiteralExpression(),
        undefined,
        access.expression,
      );
      return factory.updateElementAccessExpression(access, target, member.left);
    }
    if (!before || !ts.isVoidExpression(member.right)) return access;
    const counted = factory.createAssignment(member.left, factory.createAdd(before, factory.createNumericLiteral(1)));
    return factory.updateElementAccessExpression(access, access.expression, counted);
  };
  return (file) => file;
}

/** Whether a value is made from a name, which may be another file's constant. */
function mayBeConstant(node: ts.Node): boolean {
  if (ts.isBinaryExpression(node)) return [node.left, node.right].some(mayBeConstant);
  const isWrapper =
    ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node) || ts.isParenthesizedExpression(node);
  return isWrapper ? mayBeConstant(node.expression) : ts.isIdentifier(node);
}

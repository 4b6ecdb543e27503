import ts = require('typescript/lib/typescript');
import { isAssignment } from '../syntax';

const { factory } = ts;

/**
 * In `enum F { X = Imported.B, Y }`, Y is one more than X, and if X is a string it has no reverse entry. Compiling one
 * file alone, tsc cannot know X. This has both worked out when the file runs.
 */
export function countEnumsOn(context: ts.TransformationContext): ts.Transformer<ts.SourceFile> {
  let previous: ts.Expression | undefined;
  let variables = new Set<string>();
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
    if (mayBeConstant(member.right, variables)) {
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
  return (file) => {
    variables = inconstantNamesIn(ts.getOriginalNode(file, ts.isSourceFile));
    return file;
  };
}

/** Whether a value is made from a name, which may be another file's constant. */
function mayBeConstant(node: ts.Node, variables: ReadonlySet<string>): boolean {
  if (ts.isBinaryExpression(node)) return [node.left, node.right].some((each) => mayBeConstant(each, variables));
  const isWrapper =
    ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node) || ts.isParenthesizedExpression(node);
  return isWrapper ? mayBeConstant(node.expression, variables) : ts.isIdentifier(node) && !variables.has(node.text);
}

/** To tsc, only a `const` with no type is a constant. */
function inconstantNamesIn({ statements }: ts.SourceFile): Set<string> {
  const declarations = statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations);
  const inconstant = declarations.filter((each) => each.type ?? !(each.parent.flags & ts.NodeFlags.Const));
  return new Set(inconstant.flatMap(({ name }) => (ts.isIdentifier(name) ? name.text : [])));
}

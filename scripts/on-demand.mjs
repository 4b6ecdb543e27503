// The build's half of src/base/node/on-demand.ts.
import ts from 'typescript';

/** Each `onDemand(() => import(request))` in a file, with the offset of its `import`. */
export function importsOnDemand(file, text) {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
  const found = [];
  const visit = (node) => {
    if (ts.isCallExpression(node) && node.expression.text === 'onDemand') {
      const call = node.arguments[0].body;
      const isImport = call?.expression?.kind === ts.SyntaxKind.ImportKeyword;
      if (!isImport) throw new Error(`${file}: onDemand takes () => import('name').`);
      found.push({ request: call.arguments[0].text, start: call.getStart(source) });
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return found;
}

/** A bundler's plugin that makes each of those a `require`. */
export const requireOnDemand = {
  name: 'require-on-demand',
  transform(code, id) {
    if (!id.endsWith('.ts')) return null;
    const replace = (text, { start }) => `${text.slice(0, start)}require${text.slice(start + 'import'.length)}`;
    return importsOnDemand(id, code).reduceRight(replace, code);
  },
};

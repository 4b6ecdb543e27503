// The changes that both formats need.
import ts = require('typescript');
import { RUNTIME, type Draft } from './linkage';
import { changeOf, startOf } from './syntax';

/** Leads `import()` and `import.meta` through the runtime. */
export function redirectImportKeyword({ plain }: Draft): void {
  for (const node of plain.tree.nodes) {
    const isMeta = ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword;
    if (isMeta && plain.has(node)) plain.replace(node, RUNTIME, startOf(node, plain.tree) + 'import'.length);
    if (node.kind === ts.SyntaxKind.ImportKeyword && plain.has(node)) plain.before(node, `${RUNTIME}.`);
  }
}

/** Tells the runtime if a use of an exported variable assigns to it. `more` are arguments that are run for their effect. */
export function announceChange({ plain }: Draft, use: ts.Identifier, more = ''): void {
  const change = changeOf(use);
  if (!change || !ts.isExpression(change)) return;
  plain.before(change, `${RUNTIME}.changed(`);
  plain.after(change, `${more})`);
}

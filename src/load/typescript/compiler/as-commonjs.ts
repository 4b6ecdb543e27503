import * as ts from 'typescript';
import type { Linkage } from '../types';
import { RUNTIME, wrapInCall, type Edit, type Plan } from './rewrite';
import { isNamed, walk } from './syntax';

export function asCommonJs(file: ts.SourceFile): Plan {
  const requests: Linkage['requests'] = [];
  const edits: Edit[] = [];
  walk(file, (node) => {
    if (ts.isFunctionLike(node)) return 'skip children';
    if (!ts.isCallExpression(node)) return undefined;
    const { expression: callee, arguments: args } = node;
    const isImport = ts.isPropertyAccessExpression(callee) && isNamed(callee.expression, RUNTIME);
    if (isImport) requests.push({ specifier: (args[0] as ts.StringLiteral).text });
    if (isNamed(callee, '__importStar')) edits.push(...wrapInCall(node, file, 'withMethods'));
    return undefined;
  });
  // The block lets a file declare its own `require` and `__dirname`, as files written for ES modules do.
  return { linkage: { requests, imports: [], reexports: [], stars: [] }, edits, head: '{', tail: '}' };
}

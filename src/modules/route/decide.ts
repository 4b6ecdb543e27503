// What each entry does before a file runs: fill in the graph, and then ask the router.
import { isJavaScript, isTypeScript } from '../../base/extensions';
import { isToolsOwn } from '../graph/ownership';
import { giveRules, isRunByUs, isUnderTypeScript, type Row, type Way } from '../graph/table';
import { discover } from './discover';
import { route, type Route } from './route';

/** `open` makes Node's own `import()` load TypeScript, where that costs too much to do in advance. */
export const importHooks = { open: (): void => undefined };

export function decide(row: Row, way: Way, cjsModule?: NodeJS.Module): Route {
  discover(row, way, cjsModule);
  const answer = route(row, way, cjsModule);
  if (isRunByUs(answer) && isTypeScript(row.file)) giveRules(row, 'typescript');
  if (answer.runner === 'node') expectImportsFrom(row);
  return answer;
}

/** JavaScript that Node runs for a TypeScript config may `import()` TypeScript. The tool's own is taken not to. */
export function expectImportsFrom(row: Row): void {
  if (isUnderTypeScript(row) && isJavaScript(row.file) && !isToolsOwn(row.file)) importHooks.open();
}

// Runs a file in the module that `require` has made for it, by the runner that the router has named.
import fs from 'node:fs';
import { isJavaScript, isTypeScript } from '../../base/extensions';
import { asModule, compileInto, type Handler } from '../../base/node/require';
import { compilesAsCommonJs, isModuleByName } from '../../discover/module-kind';
import { compileJavaScript } from '../../typescript/compile-file';
import { isAnyAdopted } from '../graph/ownership';
import { giveRules, setRunner, type Row } from '../graph/table';
import { requiredValueOf } from '../linker/bindings';
import { runCommonJs } from '../linker/commonjs';
import { evaluateSync } from '../linker/evaluate';
import { link } from '../linker/link';
import { rethrowWithSourceLine } from '../native/helper';
import { hasRunInNode } from '../native/probe';
import { neighbours, offerTo } from '../neighbours/require-hooks';
import { routeWithoutNeighbour, type Route } from '../route/route';

/** `next` is the handler below ours. */
export function run(row: Row, route: Route, cjsModule: NodeJS.Module, next: Handler): unknown {
  const { file } = row;
  if (route.runner === 'neighbour' && !route.isAbove) return runAfterOffer(row, route, cjsModule, next);
  if (route.runner === 'linker' || route.runner === 'commonjs') return runOurselves(row, route, cjsModule);
  setRunner(row, route.runner, route.why);
  if (route.isAbove) return compileInto(cjsModule, fs.readFileSync(file, 'utf8'), file);
  return (isNodesModule(row) ? asModule : next)(cjsModule, file);
}

/** A neighbour would turn such an ES module into CommonJS, and so into a second instance with other rules. */
function isNodesModule({ file, rules }: Row): boolean {
  if (isTypeScript(file)) return (rules !== undefined || isAnyAdopted()) && hasRunInNode(file);
  return neighbours.get('.ts') === 'tsx' && isJavaScript(file) && isModuleByName(file);
}

function runAfterOffer(row: Row, route: Route, cjsModule: NodeJS.Module, next: Handler): void {
  const { file } = row;
  offerTo(next, cjsModule, file, (output) => {
    if (!output) {
      // Node goes by the `type` that it read first, so it is told the format.
      const format = isModuleByName(file) ? 'module' : undefined;
      const plainly: Handler = () => compileInto(cjsModule, fs.readFileSync(file, 'utf8'), file, format);
      return run(row, routeWithoutNeighbour(row), cjsModule, plainly);
    }
    const { code, format } = output;
    // ts-node under `"module": "esnext"` leaves `import` in place. Node would look for JavaScript behind each one.
    // The test is 'ts-node works under "module": "esnext"'.
    const isForNode = (format?.startsWith('module') && !row.isStaleInNode) || compilesAsCommonJs(code);
    const why = 'a neighbour has left it an ES module';
    if (!isForNode)
      return runOurselves(row, { runner: 'linker', why, compiled: compileJavaScript(file, code) }, cjsModule);
    setRunner(row, 'neighbour', route.why);
    return compileInto(cjsModule, code, file, format);
  });
}

function runOurselves(row: Row, route: Route, cjsModule: NodeJS.Module): void {
  if (isTypeScript(row.file)) giveRules(row, 'typescript');
  try {
    if (route.runner === 'commonjs' && route.compiled) {
      setRunner(row, 'commonjs', route.why);
      return runCommonJs(cjsModule, row, route.compiled);
    }
    const module = link(row, route);
    // Set first, for CommonJS that requires this module in a cycle.
    cjsModule.exports = requiredValueOf(module);
    cjsModule.children = module.cjsModule.children;
    evaluateSync(module);
    cjsModule.exports = requiredValueOf(module);
  } catch (error) {
    rethrowWithSourceLine(error);
  }
}

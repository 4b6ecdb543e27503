// Runs a file of ours in the module that `require` has made for it.
import { isTypeScript } from '../../base/extensions';
import { rethrowWithSourceLine } from '../../typescript/ask-node';
import { requiredValueOf } from '../../typescript/linking/bindings';
import { runCommonJs } from '../../typescript/linking/commonjs';
import { evaluateSync } from '../../typescript/linking/evaluate';
import { link } from '../../typescript/linking/link';
import type { Load } from '../../typescript/running/loads';
import type { Route } from '../../typescript/running/router';

export function runCompiled(host: NodeJS.Module, load: Load, { runner, compiled }: Omit<Route, 'why'>): void {
  load.isUnderTypeScript ||= isTypeScript(load.file);
  try {
    if (runner === 'commonjs' && compiled) return runCommonJs(host, load, compiled);
    const module = link(load, compiled);
    // Set first, for CommonJS that requires this module in a cycle.
    host.exports = requiredValueOf(module);
    host.children = module.host.children;
    evaluateSync(module);
    host.exports = requiredValueOf(module);
  } catch (error) {
    rethrowWithSourceLine(error);
  }
}

// Runs a file of ours in the module that `require` has made for it.
import { isTypeScript } from '../../base/extensions';
import { rethrowWithSourceLine } from '../native/helper';
import { requiredValueOf } from '../linker/bindings';
import { runCommonJs } from '../linker/commonjs';
import { evaluateSync } from '../linker/evaluate';
import { link } from '../linker/link';
import type { Load } from '../graph/table';
import type { Route } from '../route/route';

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

// Runs a file of ours in the module that `require` has made for it.
import { isTypeScript } from '../../base/extensions';
import { rethrowWithSourceLine } from '../../typescript/ask-node';
import { requiredValueOf } from '../../typescript/linking/bindings';
import { runCommonJs } from '../../typescript/linking/commonjs';
import { evaluateSync } from '../../typescript/linking/evaluate';
import { link } from '../../typescript/linking/link';
import type { Load, Runner } from '../../typescript/running/loads';
import type { Compiled } from '../../typescript/types';

/** `compiled` stands in for the file's own text. */
export function runCompiled(host: NodeJS.Module, load: Load, runner: Runner, compiled?: Compiled): void {
  load.isUnderTypeScript ||= isTypeScript(load.file);
  try {
    if (runner === 'commonjs') return runCommonJs(host, load);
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

// Serves TypeScript to `require`.
import { rethrowWithSourceLine } from '../../typescript/ask-node';
import { compiledOf } from '../../typescript/compiled';
import { requiredValueOf } from '../../typescript/linking/bindings';
import { runCommonJs } from '../../typescript/linking/commonjs';
import { evaluateSync } from '../../typescript/linking/evaluate';
import { link } from '../../typescript/linking/link';
import { registry } from '../../typescript/linking/registry';
import { ownership } from '../../typescript/ownership';
import type { Compiled } from '../../typescript/types';

export function requireTypeScript(host: NodeJS.Module, file: string): void {
  try {
    requireCompiled(host, file, registry.moduleOf(file)?.compiled ?? compiledOf(file));
  } catch (error) {
    rethrowWithSourceLine(error);
  }
}

export function requireCompiled(host: NodeJS.Module, file: string, compiled: Compiled): void {
  ownership.claim(file);
  if (compiled.format === 'commonjs') return runCommonJs(host, file, compiled);
  const module = registry.moduleOf(file) ?? link(file, compiled);
  // Set first, for CommonJS that requires this module in a cycle.
  host.exports = requiredValueOf(module);
  host.children = module.host.children;
  evaluateSync(module);
  host.exports = requiredValueOf(module);
}

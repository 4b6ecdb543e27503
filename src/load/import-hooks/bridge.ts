// Lets `import()` see what `require` loaded, and the reverse, so that no file runs twice.
import { types } from 'node:util';

interface Bridge {
  /** By URL: returns the exports that the generated module re-exports, or throws the error that it stands for. */
  outcomes: Map<string, () => unknown>;
  /** By path: the namespaces of TypeScript files that ran as ES modules. */
  imported: Map<string, unknown>;
}

// Generated source can reach nothing but globals.
const KEY = 'liftoff-ts.bridge';
const IN_SOURCE = `globalThis[Symbol.for('${KEY}')]`;

export function bridge(): Bridge {
  const shared = globalThis as Record<symbol, Bridge | undefined>;
  return (shared[Symbol.for(KEY)] ??= { outcomes: new Map(), imported: new Map() });
}

/** An ES module with the same exports as a value that `require` returned. */
export function reExporting(url: string, exported: unknown): string {
  const module = Object(exported) as Record<string, unknown>;
  const isModule = Boolean(module.__esModule) || types.isModuleNamespaceObject(module);
  const names = Object.keys(module).filter((name) => /^[\p{L}_$][\p{L}\d_$]*$/u.test(name) && name !== 'default');
  return [
    standingFor(url, () => exported),
    `export default ${isModule && 'default' in module ? 'value.default' : 'value'};`,
    ...names.map((name, index) => `const _${index} = value.${name}; export { _${index} as ${name} };`),
  ].join('\n');
}

/** An ES module that throws this very error. Passing it through the hooks thread would leave only a copy. */
export function throwing(url: string, error: unknown): string {
  const rethrow = (): never => {
    throw error;
  };
  return `${standingFor(url, rethrow)} export default value;`;
}

function standingFor(url: string, outcome: () => unknown): string {
  bridge().outcomes.set(url, outcome);
  return `const value = ${IN_SOURCE}.outcomes.get(${JSON.stringify(url)})();`;
}

/** Source to append to an ES module, so that a later `require` of the file finds it. */
export function recordingItself(url: string, file: string): string {
  bridge();
  return `\n;import * as __self from ${JSON.stringify(url)}; ${IN_SOURCE}.imported.set(${JSON.stringify(file)}, __self);`;
}

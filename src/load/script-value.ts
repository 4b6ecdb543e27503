// Which of a script's exports is its value.
import { isTypeScript } from '../base/extensions';

export function defaultOf(exported: unknown, file: string): unknown {
  const module = Object(exported) as { __esModule?: unknown; default?: unknown; [Symbol.toStringTag]?: unknown };
  const isNamespace = module[Symbol.toStringTag] === 'Module';
  if (!module.__esModule && !isNamespace) return exported;
  if ('default' in module) return module.default;
  const named = { ...module };
  if (isNamespace || isTypeScript(file)) namedExports.add(named);
  return named;
}

const namedExports = new WeakSet<object>();

/** Whether a script's value is its named exports, for want of a default one. */
export function lacksDefaultExport(value: unknown): boolean {
  return namedExports.has(value as object);
}

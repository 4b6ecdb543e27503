import { createContext } from '../base/context';
import { activeFlags } from '../base/node/runtime';
import { under } from '../base/node/variables';
import { runAsync } from '../base/steps';
import type { Explanation, Loaded, Shown } from '../base/types/explanation';
import type { Events, PrepareOptions } from '../base/types/options';
import { codeOf, isFunction, isPlainObject, isString, messageOf } from '../base/values';
import { mapLeaves } from '../data/tree';
import { hostOf, type Launcher } from '../launch/launcher';
import { prepareAndStart } from '../launch/pipeline';
import { prepareDespiteFailure } from '../launch/prepare';
import { redact } from '../settings/reports/redact';
import { HIDDEN, secretsOf, type Secrets } from '../settings/reports/secrets';
import type { Entry } from '../settings/values/combined';

/** Launches as far as the configs allow, without calling the tool, and records what happened. */
export async function explanationOf(
  tool: Launcher,
  options: PrepareOptions,
): Promise<{ explanation: Explanation; failure: unknown }> {
  const { loaders, preloads, warnings, stop } = listenTo(tool);
  const context = createContext(hostOf(tool));
  const steps = under(options.variables, prepareDespiteFailure(context, options));
  const prepared = await prepareAndStart(tool, () => runAsync(steps)).finally(stop);

  const { env } = prepared;
  const resolution = prepared.launch?.resolution;
  const failure = prepared.failure?.error;
  const secrets = secretsOf(tool, resolution);
  const { filesRead, scripts } = context.trace;
  const explanation: Explanation = {
    cwd: env.cwd,
    root: resolution?.root ?? null,
    configPath: env.configPath,
    searches: context.trace.searches.map((search) => ({ ...search, found: search.found ?? null })),
    files: [...new Set([...filesRead].flatMap((file) => [file, ...(scripts.get(file)?.files() ?? [])]))],
    localModule: env.modulePath ? { path: env.modulePath, version: env.modulePackage.version ?? null } : null,
    profiles: resolution?.profiles ?? [],
    loaders,
    preloads,
    nodeFlags: activeFlags(),
    settings: Object.fromEntries(
      resolution?.combined?.entries.map((entry) => [entry.setting.key, history(entry, secrets)]) ?? [],
    ),
    warnings,
    error: failure ? { code: codeOf(failure) ?? null, message: messageOf(failure) } : null,
  };
  // JSON has no `undefined`, and the method gives just what the flag prints.
  const json = JSON.stringify(explanation, (_key, value: unknown) =>
    isString(value) ? secrets.scrub(value, true) : (value ?? null),
  );
  return { explanation: JSON.parse(json) as Explanation, failure };
}

function listenTo(tool: Launcher): Pick<Explanation, 'loaders' | 'preloads' | 'warnings'> & { stop: () => void } {
  const [loaders, preloads, warnings]: [Loaded[], Loaded[], string[]] = [[], [], []];
  const failed = (name: string, error: Error): Loaded => ({
    name: redact(tool, name) as string,
    error: messageOf(error),
  });
  const listeners = Object.entries({
    'loader:success': (name) => loaders.push({ name }),
    'loader:failure': (name, error) => loaders.push(failed(name, error)),
    'preload:success': (name) => preloads.push({ name }),
    'preload:failure': (name, error) => preloads.push(failed(name, error)),
    warning: ({ message }) => warnings.push(message),
  } satisfies Partial<Events>);
  for (const [event, listener] of listeners) tool.on(event, listener);
  const stop = (): void => listeners.forEach(([event, listener]) => tool.off(event, listener));
  return { loaders, preloads, warnings, stop };
}

function history({ setting, value, trail }: Entry, secrets: Secrets): Shown & { overrode: Shown[] } {
  const nameOf = (leaf: unknown): unknown => {
    if (isFunction(leaf))
      return Object.entries(setting.choices ?? {}).find(([, each]) => each === leaf)?.[0] ?? '[function]';
    return isLostInJson(leaf) ? String(leaf) : leaf;
  };
  const shown = (raw: unknown): unknown =>
    setting.type === 'any' ? summaryOf(raw, setting.list) : mapLeaves(raw, nameOf);
  const [top, ...overrode] = trail.map((given): Shown => ({
    value: secrets.hides(given) ? HIDDEN : shown(given.value),
    origin: given.assignment.origin,
    ...(given.isBad && { isInvalid: true }),
  }));
  // An object is merged from several layers, and any of them may have brought a secret into it.
  const sources = isPlainObject(value) ? trail : trail.slice(0, 1);
  const final = sources.some((given) => secrets.hides(given)) ? HIDDEN : shown(value);
  return { value: null, origin: undefined, ...top, ...(value !== undefined && { value: final }), overrode };
}

function isLostInJson(leaf: unknown): boolean {
  return typeof leaf === 'number' ? Math.abs(leaf) === Infinity : leaf instanceof RegExp || typeof leaf === 'bigint';
}

/** A plugin is named and not walked: it may hold cycles, and getters that throw. */
function summaryOf(value: unknown, isList = false): unknown {
  if (isList && Array.isArray(value)) return value.map((item) => summaryOf(item));
  if (Object(value) !== value) return isLostInJson(value) || typeof value === 'symbol' ? String(value) : value;
  const kind = Array.isArray(value) ? 'list' : typeof value;
  const name: unknown = Object.getOwnPropertyDescriptor(value, 'name')?.value;
  return typeof name === 'string' && name ? `[${kind} ${name}]` : `[${kind}]`;
}

import { createContext, type Search } from '../base/context';
import { activeFlags } from '../base/node-flags';
import type { Origin } from '../base/settings-types';
import { runAsync } from '../base/steps';
import type { PrepareOptions } from '../base/types';
import { codeOf, isFunction, messageOf } from '../base/values';
import { hostOf, type Launcher } from '../launch/launcher';
import { prepareAndStart } from '../launch/pipeline';
import { assemble, gather } from '../launch/prepare';
import type { Entry } from '../settings/folded';
import { HIDDEN, Secrets } from '../settings/report/secrets';
import type { Setting } from '../settings/setting';
import { mapLeaves } from '../settings/tree';

interface Loaded {
  name: string;
  error?: string;
}

interface Given {
  value: unknown;
  origin: Origin | undefined;
  isInvalid?: true;
}

/** The form of `--explain=json`. */
export interface Explanation {
  cwd: string;
  root: string | null;
  configPath: string | null;
  searches: (Omit<Search, 'found'> & { found: string | null })[];
  files: string[];
  localModule: { path: string; version: string | null } | null;
  profiles: readonly string[];
  loaders: Loaded[];
  preloads: Loaded[];
  nodeFlags: string[];
  settings: Record<string, Given & { overrode: Given[] }>;
  warnings: string[];
  error: { code: unknown; message: string } | null;
}

/** Launches as far as the configs allow, without calling the tool, and records what happened. */
export async function explanationOf(
  tool: Launcher,
  options: PrepareOptions,
  settings: readonly Setting[],
): Promise<{ explanation: Explanation; failure: unknown }> {
  const [loaders, preloads, warnings]: [Loaded[], Loaded[], string[]] = [[], [], []];
  for (const [kind, list] of [
    ['loader', loaders],
    ['preload', preloads],
  ] as const) {
    tool.on(`${kind}:success`, (name) => list.push({ name }));
    tool.on(`${kind}:failure`, (name, error) => list.push({ name, error: messageOf(error) }));
  }
  tool.on('warning', ({ message }) => warnings.push(message));
  const context = createContext(hostOf(tool));
  const { env, gathered } = await prepareAndStart(tool, async () => {
    const gathered = await runAsync(gather(context, options));
    return { gathered, env: assemble(context, options, gathered) };
  });

  const resolution = gathered.launch?.resolution;
  const failure = gathered.failure?.error;
  const secrets = new Secrets(settings, resolution);
  const explanation: Explanation = {
    cwd: env.cwd,
    root: resolution?.root ?? null,
    configPath: env.configPath,
    searches: context.trace.searches.map((search) => ({ ...search, found: search.found ?? null })),
    files: [...context.trace.filesRead],
    localModule: env.modulePath ? { path: env.modulePath, version: env.modulePackage.version ?? null } : null,
    profiles: resolution?.profiles ?? [],
    loaders,
    preloads,
    nodeFlags: activeFlags(),
    settings: Object.fromEntries(
      resolution?.folded?.entries.map((entry) => [entry.setting.key, history(entry, secrets)]) ?? [],
    ),
    warnings,
    error: failure ? { code: codeOf(failure) ?? null, message: messageOf(failure) } : null,
  };
  return { explanation, failure };
}

function history({ setting, value, trail }: Entry, secrets: Secrets): Given & { overrode: Given[] } {
  const nameOf = (leaf: unknown): unknown => {
    if (isFunction(leaf))
      return Object.entries(setting.choices ?? {}).find(([, each]) => each === leaf)?.[0] ?? '[function]';
    return isLostInJson(leaf) ? String(leaf) : leaf;
  };
  const shown = (raw: unknown): unknown => (setting.secret ? HIDDEN : secrets.scrubValue(mapLeaves(raw, nameOf)));
  const [top, ...overrode] = trail.map((step): Given => ({
    value: shown(step.value),
    origin: step.assignment.origin,
    ...(step.isBad && { isInvalid: true }),
  }));
  return { value: null, origin: undefined, ...top, ...(value !== undefined && { value: shown(value) }), overrode };
}

function isLostInJson(leaf: unknown): boolean {
  return typeof leaf === 'number' ? Math.abs(leaf) === Infinity : leaf instanceof RegExp || typeof leaf === 'bigint';
}

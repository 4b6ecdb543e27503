import { createContext, type Report, type Search } from '../context';
import { assembleEnvironment, buildEnvironment } from '../environment';
import { activeFlags } from '../node-flags';
import type { Setting } from '../settings/declaration';
import type { Entry } from '../settings/fold';
import { HIDDEN, Secrets } from '../settings/report/secrets';
import { mapLeaves } from '../settings/tree';
import type { Origin } from '../settings/types';
import { start } from '../start';
import { runAsync } from '../steps';
import type { Env, PrepareOptions } from '../types';
import { codeOf, isFunction, messageOf } from '../values';
import type { Runner } from './run';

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
export async function gather(
  tool: Runner,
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
  const report: Report = (event, ...args) => tool.emit<string>(event, ...args);
  const context = createContext(tool, report);

  let failure: unknown;
  const env: Env = await runAsync(buildEnvironment(context, options)).catch((error: unknown) => {
    failure = error;
    return assembleEnvironment(context, options, context.progress?.configs);
  });
  await new Promise<void>((resolve) => start(tool, env, report, resolve));

  const { progress } = context;
  const secrets = new Secrets(settings, progress);
  const explanation: Explanation = {
    cwd: env.cwd,
    root: progress?.root ?? null,
    configPath: env.configPath,
    searches: context.searches.map((search) => ({ ...search, found: search.found ?? null })),
    files: [...context.filesRead],
    localModule: env.modulePath ? { path: env.modulePath, version: env.modulePackage.version ?? null } : null,
    profiles: progress?.profiles ?? [],
    loaders,
    preloads,
    nodeFlags: activeFlags(),
    settings: Object.fromEntries(
      progress?.folded?.entries.map((entry) => [entry.setting.key, history(entry, secrets)]) ?? [],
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
    return leaf instanceof RegExp || typeof leaf === 'bigint' || leaf === Infinity || leaf === -Infinity
      ? String(leaf)
      : leaf;
  };
  const shown = (raw: unknown): unknown => (setting.secret ? HIDDEN : secrets.scrubValue(mapLeaves(raw, nameOf)));
  const [top, ...overrode] = trail.map((step): Given => ({
    value: shown(step.value),
    origin: step.assignment.origin,
    ...(step.isBad && { isInvalid: true }),
  }));
  return { value: null, origin: undefined, ...top, ...(value !== undefined && { value: shown(value) }), overrode };
}

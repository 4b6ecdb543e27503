import { onDemand } from '../base/node/on-demand';
import { under } from '../base/node/variables';
import { runAsync, runSync } from '../base/steps';
import type { Env, EnvOf, ForcedFlags, PrepareOptions, Tool } from '../base/types/options';
import type { Declarations } from '../base/types/settings';
import { isPlainObject, toList } from '../base/values';
import { assertCallback } from '../launch/options';
import { contextOf, Liftoff as Core, type ExecuteCallback } from '../liftoff';

const keyedFilesModule = onDemand(() => import('./keyed-files'));

export interface LaunchOptions extends PrepareOptions {
  /** Liftoff 2 and 3's name for `preload`. */
  require?: string | readonly string[] | undefined;
  /** Node flags that must be in effect, or a function of the env that gives them. */
  forcedFlags?: ForcedFlags | ((env: Env) => ForcedFlags);
}

const OLD_EVENT_NAMES = new Map<unknown, string>([
  ['preload:success', 'require'],
  ['preload:failure', 'requireFail'],
  ['loader:success', 'require'],
  ['loader:failure', 'requireFail'],
]);

/** Adds the API of liftoff 2 to 4 around the core, which knows nothing of it. */
export class Liftoff<const D extends Declarations = Declarations> extends Core<D> {
  /** `prepare` and `execute` in one call, as in liftoff 2 and 3. */
  launch(options: LaunchOptions, callback: ExecuteCallback<this, EnvOf<D>>): unknown {
    assertCallback(callback);
    if (options.completion && this.completions) return this.completions(options.completion as string);
    this.prepare({ ...options, require: options.require ?? [] } as LaunchOptions, (env) => {
      const { forcedFlags } = options;
      this.execute(env, typeof forcedFlags === 'function' ? forcedFlags(env) : forcedFlags, callback);
    });
    return undefined;
  }

  /** @internal */
  override buildEnvironment(options?: LaunchOptions): EnvOf<D> {
    const env = inOldForm(super.buildEnvironment(withPreload(options)), this, options);
    if (!isPlainObject(this.configFiles)) return env;
    return runSync(under(options?.variables, keyedFilesModule().addKeyedFiles(contextOf(this), env, options ?? {})));
  }

  /** @internal */
  override async prepareAsync(options?: LaunchOptions): Promise<EnvOf<D>> {
    const env = inOldForm(await super.prepareAsync(withPreload(options)), this, options);
    if (!isPlainObject(this.configFiles)) return env;
    return runAsync(under(options?.variables, keyedFilesModule().addKeyedFiles(contextOf(this), env, options ?? {})));
  }

  /** @internal */
  override emit(event: string | symbol, ...args: unknown[]): boolean {
    const wasHeard = super.emit(event, ...args);
    const oldName = OLD_EVENT_NAMES.get(event);
    return (oldName !== undefined && super.emit(oldName, ...args)) || wasHeard;
  }
}

function withPreload(options: LaunchOptions | undefined): PrepareOptions | undefined {
  if (!options?.require) return options;
  return { ...options, preload: [...toList(options.require), ...toList(options.preload || [])] };
}

/** `env.require` is `env.preload` by its old name. It is listed only for callers that use that name. */
function inOldForm<E extends Env>(env: E, tool: Tool, options: LaunchOptions | undefined): E {
  const isOldCaller = options !== undefined && 'require' in Object(options);
  if (isOldCaller && !tool.configFiles && !tool.settings) env.configFiles = {} as Env['configFiles'];
  return Object.defineProperty(env, 'require', {
    configurable: true,
    enumerable: Boolean(options?.require),
    get: () => env.preload,
    set: (names: string[]) => (env.preload = names),
  });
}

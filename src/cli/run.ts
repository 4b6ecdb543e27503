import fs from 'node:fs';
import path from 'node:path';
import type { Context } from '../context';
import { statOf } from '../discover/folders';
import * as lazy from '../lazy';
import { LiftoffError } from '../liftoff-error';
import type { Liftoff } from '../liftoff';
import { applyNodeFlags, type FlagOwner } from '../respawn/apply';
import type { Setting } from '../settings/declaration';
import { shortName } from '../settings/names';
import { start } from '../start';
import type { Env, PrepareOptions } from '../types';
import { messageOf } from '../values';
import { flagsOf, spellingsOf, type Flag } from './flags';
import { parseCommandLine, type CommandLine } from './parse';

export type Runner = Pick<Liftoff, 'on' | 'emit' | 'listenerCount' | 'handleFlags' | 'requireLocal'> &
  Context['tool'] & { prepareAsync(options: PrepareOptions): Promise<Env> };

/** Resolves once `main` has. If this process hands over, respawns, answers a flag or fails, it exits instead. */
export async function run(tool: Runner, context: Context, main: (env: Env, args: string[]) => unknown): Promise<void> {
  const settings = tool.settings ? lazy.settings().declaredSettings(tool) : [];
  const flags = flagsOf(tool, settings);
  const parse = (argv: string[]): CommandLine => parseCommandLine(argv.slice(2), flags, tool.strict ?? true);
  let env: Env | undefined;
  try {
    printUnheardTrouble(tool);
    // The local version may have other flags, so it gets the command line before anything is made of it.
    if (tool.preferLocal && lazy.handOver().handOver(context, optionsOf(parse(process.argv), tool)))
      await new Promise(() => undefined);
    // Node flags come before the configs, which would otherwise run in both processes.
    const line = parse(await withNodeFlags(tool, context, flags));
    const answer = answerTo(line, tool, flags, settings);
    if (answer !== undefined) await lazy.failure().finish(0, answer);
    const options = optionsOf(line, tool);
    assertExists(options);
    if (line.own.explain) await lazy.explain().explain(tool, options, settings, line.own.explain.at(-1) === 'json');

    const prepared = (env = await tool.prepareAsync(options));
    await new Promise<void>((resolve) => start(tool, prepared, context.report, resolve));
    await main(env, line.args);
  } catch (error) {
    const progress = env && tool.settings && lazy.settings().launches.get(env)?.context.progress;
    await lazy.failure().fail(tool, error, { settings, flags, progress });
  }
}

/** What the tool listens for itself, it also reports itself. */
function printUnheardTrouble(tool: Runner): void {
  const print = (event: string, message: string): void => {
    if (tool.listenerCount(event) === 1) lazy.failure().warn(tool, message);
  };
  tool.on('warning', (warning) => print('warning', warning.message));
  for (const event of ['preload:failure', 'loader:failure'] as const) {
    tool.on(event, (name, error) => print(event, `cannot load ${name}: ${messageOf(error)}`));
  }
}

function withNodeFlags(tool: Runner, { report }: Context, flags: readonly Flag[]): Promise<string[]> {
  return new Promise((resolve, reject) => {
    const owner: FlagOwner = {
      ownFlags: [...flags.flatMap(spellingsOf), ...(tool.ownFlags ?? [])],
      respawn: tool.respawn,
      handleFlags(callback) {
        const answer: typeof callback = (error, known) =>
          error instanceof Error ? reject(error) : callback(error, known);
        if (tool.v8flags === undefined) lazy.knownFlags().askForFlags(lazy.v8flags(), report, answer);
        else tool.handleFlags(answer);
      },
    };
    applyNodeFlags(owner, undefined, report, resolve);
  });
}

/** The output of a flag that needs no config. */
function answerTo(
  { own, mistakes }: CommandLine,
  tool: Runner,
  flags: Flag[],
  settings: Setting[],
): string | undefined {
  if (own.help) return lazy.help().helpText(tool, flags, settings);
  if (own.version) return lazy.help().versionText(tool);
  if (mistakes.length > 0) throw lazy.usage().usageError(mistakes, flags, settings);
  const shell = own.completion?.at(-1);
  return shell && lazy.completions().completionScript(shell, shortName(tool), flags);
}

function optionsOf({ own, settings }: CommandLine, { configName }: Runner): PrepareOptions {
  const configPath = (own.config ?? own[configName.toLowerCase()])?.at(-1);
  return { cwd: own.cwd?.at(-1), configPath, preload: own.preload, flags: settings };
}

function assertExists({ cwd, configPath }: PrepareOptions): void {
  const refuse = (given: string, problem: string): never => {
    throw new LiftoffError('LIFTOFF_USAGE', `${problem}: ${path.resolve(given)}`, { path: path.resolve(given) });
  };
  if (cwd && !statOf(cwd)?.isDirectory())
    refuse(cwd, fs.existsSync(cwd) ? '--cwd is not a folder' : '--cwd does not exist');
  if (configPath && !fs.existsSync(configPath)) refuse(configPath, 'The config file does not exist');
}

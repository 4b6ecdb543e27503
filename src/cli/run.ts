import fs from 'node:fs';
import path from 'node:path';
import { LiftoffError } from '../base/liftoff-error';
import { onDemand } from '../base/on-demand';
import type { Env, PrepareOptions } from '../base/types';
import { messageOf } from '../base/values';
import { statOf } from '../discover/folders';
import { hostOf, type Launcher } from '../launch/launcher';
import { prepareAndStart } from '../launch/pipeline';
import { applyNodeFlags, type FlagOwner } from '../respawn/apply';
import { shortName } from '../settings/names';
import type { Setting } from '../settings/setting';
import { flagsOf, spellingsOf, type Flag } from './flags';
import { parseCommandLine, type CommandLine } from './parse';

const declarationModule = onDemand<typeof import('../settings/declaration')>(() => require('../settings/declaration'));
const terminalModule = onDemand<typeof import('./terminal')>(() => require('./terminal'));
const handOverModule = onDemand<typeof import('./hand-over')>(() => require('./hand-over'));
const failureModule = onDemand<typeof import('./failure')>(() => require('./failure'));
const explainModule = onDemand<typeof import('./explain')>(() => require('./explain'));
const knownFlagsModule = onDemand<typeof import('../respawn/known-flags')>(() => require('../respawn/known-flags'));
const helpModule = onDemand<typeof import('./help')>(() => require('./help'));
const usageModule = onDemand<typeof import('./usage')>(() => require('./usage'));
const completionsModule = onDemand<typeof import('./completions')>(() => require('./completions'));

/** Resolves once `main` has. If this process hands over, respawns, answers a flag or fails, it exits instead. */
export async function run(tool: Launcher, main: (env: Env, args: string[]) => unknown): Promise<void> {
  const settings = tool.settings ? declarationModule().declaredSettings(tool) : [];
  const flags = flagsOf(tool, settings);
  const parse = (argv: string[]): CommandLine => parseCommandLine(argv.slice(2), flags, tool.strict ?? true);
  let env: Env | undefined;
  try {
    printUnheardTrouble(tool);
    // The local version may have other flags, so it gets the command line before anything is made of it.
    const hasHandedOver =
      tool.preferLocal && handOverModule().handOver(hostOf(tool), optionsOf(parse(process.argv), tool));
    if (hasHandedOver) await new Promise(() => undefined);
    // Node flags come before the configs, which would otherwise run in both processes.
    const line = parse(await withNodeFlags(tool, flags));
    const answer = answerTo(line, tool, flags, settings);
    if (answer !== undefined) await terminalModule().finish(0, answer);
    const options = optionsOf(line, tool);
    assertExists(options);
    if (line.own.explain) await explainModule().explain(tool, options, settings, line.own.explain.at(-1) === 'json');

    const prepared = await prepareAndStart(tool, async () => ({ env: await tool.prepareAsync(options) }));
    env = prepared.env;
    await main(env, line.args);
  } catch (error) {
    await failureModule().fail(tool, error, { settings, flags, env });
  }
}

/** What the tool listens for itself, it also reports itself. */
function printUnheardTrouble(tool: Launcher): void {
  const print = (event: string, message: string): void => {
    if (tool.listenerCount(event) === 1) failureModule().warn(tool, message);
  };
  tool.on('warning', (warning) => print('warning', warning.message));
  for (const event of ['preload:failure', 'loader:failure'] as const) {
    tool.on(event, (name, error) => print(event, `cannot load ${name}: ${messageOf(error)}`));
  }
}

function withNodeFlags(tool: Launcher, flags: readonly Flag[]): Promise<string[]> {
  return new Promise((resolve, reject) => {
    const owner: FlagOwner = {
      ownFlags: [...flags.flatMap(spellingsOf), ...(tool.ownFlags ?? [])],
      respawn: tool.respawn,
      handleFlags(callback) {
        const answer: typeof callback = (error, known) =>
          error instanceof Error ? reject(error) : callback(error, known);
        if (tool.v8flags === undefined) knownFlagsModule().listFlags(true, hostOf(tool), answer);
        else tool.handleFlags(answer);
      },
    };
    applyNodeFlags(owner, undefined, hostOf(tool).report, resolve);
  });
}

/** The output of a flag that needs no config. */
function answerTo(
  { own, mistakes }: CommandLine,
  tool: Launcher,
  flags: Flag[],
  settings: Setting[],
): string | undefined {
  if (own.help) return helpModule().helpText(tool, flags, settings);
  if (own.version) return helpModule().versionText(tool);
  if (mistakes.length > 0) throw usageModule().usageError(mistakes, flags, settings);
  const shell = own.completion?.at(-1);
  return shell && completionsModule().completionScript(shell, shortName(tool), flags);
}

function optionsOf({ own, settings }: CommandLine, { configName }: Launcher): PrepareOptions {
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

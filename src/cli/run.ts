import { USED_KEYS } from '../base/context';
import { onDemand } from '../base/node/on-demand';
import type { FlagsCallback, PrepareOptions } from '../base/types/options';
import { messageOf } from '../base/values';
import { hostOf, type Launcher } from '../launch/launcher';
import { prepareAndStart, takeNodeFlags } from '../launch/pipeline';
import { foreignFlags } from '../respawn/arguments';
import { wasRespawned } from '../respawn/marker';
import { declaredSettings } from '../settings/declaring/declaration';
import { choose, type Choice, type Program } from './choose';
import { commandsOf, type Command } from './commands';
import { flagsOf, spellingsOf, type Flag } from './flags';
import { parseCommandLine, type CommandLine } from './parse';

const handOverModule = onDemand(() => import('./hand-over'));
const configFlagModule = onDemand(() => import('./config-flag'));
const nodeFlagsModule = onDemand(() => import('./node-flags'));
const answersModule = onDemand(() => import('./answers'));
const knownFlagsModule = onDemand(() => import('../respawn/known-flags'));

export function run(tool: Launcher, main: Command['main']): Promise<void> {
  return launch(tool, [{ words: [], main }]);
}

export function runCommands(tool: Launcher, table: unknown): Promise<void> {
  return launch(tool, commandsOf(tool, table));
}

/** Resolves once `main` has. If this process hands over, respawns, answers a flag or fails, it exits instead. */
async function launch(tool: Launcher, commands: readonly Command[]): Promise<void> {
  const settings = tool.settings ? declaredSettings(tool) : [];
  const flags = flagsOf(tool, settings);
  const parse = (argv: string[]): CommandLine => parseCommandLine(argv.slice(2), flags, tool.strict ?? true);
  let command: Command | undefined;
  try {
    printUnheardTrouble(tool);
    // The local version may have other flags, so it gets the command line before anything is made of it.
    const hasHandedOver =
      tool.preferLocal && handOverModule().handOver(hostOf(tool), optionsOf(parse(process.argv), tool));
    if (hasHandedOver) await new Promise(() => undefined);
    // Node flags come before the configs, which would otherwise run in both processes.
    const choice = choose(commands, parse(await withNodeFlags(tool, flags)), flags);
    const { line } = choice;
    command = choice.command;
    const answer = answerTo(choice, { tool, commands, flags, settings });
    if (answer !== undefined) await answersModule().finish(0, answer);
    if (!command) throw answersModule().commandError(commands, line);
    const options = { ...optionsOf(line, tool), ...(command.settings && { [USED_KEYS]: command.settings }) };
    if (options.cwd || options.configPath) configFlagModule().assertExists(options);
    if (line.own.explain) await answersModule().explain(tool, options, line.own.explain.at(-1) === 'json');

    const { env } = await prepareAndStart(tool, async () => ({ env: await tool.prepareAsync(options) }));
    if (line.own.config && command.settings?.length !== 0)
      configFlagModule().warnIfUnused(hostOf(tool), env, options, line.own.config.at(-1));
    await command.main(env, line.args);
  } catch (error) {
    await answersModule().fail(tool, error, flags, command?.words ?? []);
  }
}

/** What the tool listens for itself, it also reports itself. */
function printUnheardTrouble(tool: Launcher): void {
  const print = (event: string, message: string): void => {
    if (tool.listenerCount(event) === 1) answersModule().printWarning(tool, message);
  };
  tool.on('warning', (warning) => print('warning', warning.message));
  for (const event of ['preload:failure', 'loader:failure'] as const) {
    tool.on(event, (name, error) => {
      print(event, `cannot load ${String(answersModule().redact(tool, name))}: ${messageOf(error)}`);
    });
  }
}

async function withNodeFlags(tool: Launcher, flags: readonly Flag[]): Promise<string[]> {
  const ownFlags = [...flags.flatMap(spellingsOf), ...(tool.ownFlags ?? [])];
  const typed = wasRespawned() ? [] : foreignFlags(process.argv.slice(2), ownFlags);
  if (typed.length === 0) return [...process.argv];
  const known = nodeFlagsModule().nodeFlagsAmong(typed, await listedFlags(tool), tool);
  return takeNodeFlags(tool, known, ownFlags);
}

function listedFlags(tool: Launcher): Promise<readonly string[]> {
  return new Promise((resolve, reject) => {
    const answer: FlagsCallback = (error, listed) => (error instanceof Error ? reject(error) : resolve(listed ?? []));
    if (tool.v8flags === undefined) knownFlagsModule().listFlags(true, hostOf(tool), answer);
    else tool.handleFlags(answer);
  });
}

/** The output of a flag that needs no config. */
function answerTo(choice: Choice, program: Program): string | undefined {
  const { own, mistakes } = choice.line;
  if (own.help) return answersModule().helpText(program, choice);
  if (own.version) return answersModule().versionText(program.tool);
  if (mistakes.length > 0) throw answersModule().usageError(choice, program);
  const shell = own.completion?.at(-1);
  return shell && answersModule().completionScript(shell, program);
}

function optionsOf({ own, settings }: CommandLine, tool: Launcher): PrepareOptions {
  const cwd = own.cwd?.at(-1);
  const typed = (own.config ?? own[tool.configName.toLowerCase()])?.at(-1);
  const configPath = typed && cwd ? configFlagModule().configPathOf(typed, cwd) : typed;
  return { cwd, configPath, preload: own.preload, flags: settings, profiles: own[tool.profileFlag ?? ''] };
}

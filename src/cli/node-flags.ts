// Which of the typed flags `run` gives to node.
import { IS_NODE, isPermitted } from '../base/node/runtime';
import type { Tool } from '../base/types/options';
import { flagName } from '../respawn/arguments';
import { everyFlag, v8TypeOf } from '../respawn/manuals';

/** With one of these, node would run something other than the tool, or nothing. */
export const REPLACE_THE_TOOL: readonly string[] = [
  ...['-e', '--eval', '-p', '--print', '-c', '--check', '-i', '--interactive', '--input-type', '--entry-url'],
  ...['-h', '--help', '-v', '--version', '--v8-options', '--completion-bash'],
  ...['--test', '--bench', '--run', '--prof-process', '--build-snapshot', '--build-snapshot-config', '--snapshot-blob'],
  ...['--build-sea', '--experimental-sea-config'],
];

/** What the flags start with that NODE_OPTIONS may not hold, and that the v8flags package therefore lacks. */
const COMMAND_LINE_ONLY =
  /^--(?:env-file|cpu-prof|heap-prof|prof|experimental|test-|watch|allow-|trace-|inspect|disable-|no-)/;

/** The names that `run` takes for node's, given those that the `v8flags` option lists. */
export function nodeFlagsAmong(
  typed: readonly string[],
  listed: readonly string[],
  { v8flags = true, strict = true }: Tool,
): string[] {
  const known = new Set(listed.map(flagName));
  // Asking node costs two processes, too much for each launch of a tool that has flags of its own.
  const doubtful = typed.filter((name) => !known.has(name) && (strict || COMMAND_LINE_ONLY.test(name)));
  const mayAsk = v8flags === true && IS_NODE && isPermitted('child');
  const unlisted =
    mayAsk && doubtful.length > 0 ? [...everyFlag(), ...(strict ? doubtful.filter(negatesV8Switch) : [])] : [];
  return [...known, ...unlisted].filter((name) => !REPLACE_THE_TOOL.includes(name));
}

/** V8 takes `--no-` before any of its switches, and lists none of those forms. */
function negatesV8Switch(name: string): boolean {
  return name.startsWith('--no-') && (v8TypeOf(`--${name.slice('--no-'.length)}`)?.endsWith('bool') ?? false);
}

import { invalidOption } from '../base/invalid-options';
import type { Tool } from '../base/types/options';
import type { Setting } from '../settings/declaring/setting';
import { choiceNames } from '../settings/declaring/convert';

export interface Flag {
  /** Without its dashes. */
  name: string;
  aliases?: readonly string[];
  short?: string | undefined;
  description: string;
  /** What its value is called. A switch has none. */
  takes?: string | undefined;
  choices?: readonly string[];
  /** The values that a switch may have after an equals sign. */
  variants?: readonly string[];
  /** Whether `--no-` turns it off. */
  isNegatable?: boolean;
  setting?: Setting;
}

const VALUE_NAMES: Record<string, string> = { object: 'json', function: 'name', any: 'value' };

export const SHELLS = ['bash', 'zsh', 'fish'] as const;

/** The flags of the settings, then those that every tool has. A setting with one of those names gets none. */
export function flagsOf(tool: Tool, settings: readonly Setting[]): Flag[] {
  const { configName } = tool;
  const takesConfig = configName || tool.settings || tool.configFiles;
  const hasOwnFlag = /^\w[\w.-]*$/.test(configName) && configName !== 'config';
  const builtIn: Flag[] = [
    { name: 'cwd', takes: 'folder', description: 'Run as if started in this folder' },
    ...(takesConfig ? [{ name: 'config', takes: 'file', description: 'Use this config file' }] : []),
    ...(hasOwnFlag ? [{ name: configName.toLowerCase(), takes: 'file', description: 'The same as --config' }] : []),
    ...(tool.settings && tool.profileFlag
      ? [{ name: tool.profileFlag, takes: 'profiles', description: 'Use these profiles' }]
      : []),
    { name: 'preload', takes: 'module', description: 'Load a module first (repeatable)' },
    { name: 'explain', variants: ['json'], description: 'Show what was found, and where each value came from' },
    { name: 'completion', takes: 'shell', choices: SHELLS, description: 'Print a completion script' },
    { name: 'version', description: 'Print the version' },
    {
      name: 'help',
      short: settings.some(({ short }) => short === 'h') ? undefined : 'h',
      description: 'Print this help',
    },
  ];
  const builtInNames = builtIn.map(({ name }) => name);
  const isFree = (flag: string): boolean => !builtInNames.includes(flag);
  const own = settings.flatMap((setting) => {
    const taken = setting.flag && setting.flags.find((flag) => !isFree(flag));
    if (taken) throw invalidOption(`settings.${setting.key}.flag`, 'distinct from the flags that run() has', taken);
    const [name, ...aliases] = setting.secret ? [] : setting.flags.filter(isFree);
    return name === undefined ? [] : flagOf(setting, name, aliases);
  });
  return [...own, ...builtIn];
}

function flagOf(setting: Setting, name: string, aliases: readonly string[]): Flag {
  const { short, description = '', type = 'any', list } = setting;
  const isSwitch = type === 'boolean' && !list;
  const takes = isSwitch ? undefined : (VALUE_NAMES[type] ?? type);
  return { name, aliases, short, description, takes, choices: choiceNames(setting), isNegatable: isSwitch, setting };
}

/** Every way to type a flag, with its dashes. */
export function spellingsOf({ name, aliases = [], short, isNegatable }: Flag): string[] {
  const long = [name, ...aliases].flatMap((each) => (isNegatable ? [`--${each}`, `--no-${each}`] : `--${each}`));
  return short ? [...long, `-${short}`] : long;
}

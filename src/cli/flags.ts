import type { Tool } from '../base/types';
import { choiceNames } from '../settings/convert';
import type { Setting } from '../settings/setting';

export interface Flag {
  /** Without its dashes. */
  name: string;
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

export const SHELLS = ['bash', 'zsh', 'fish'] as const;

/** The flags of the settings, then those that every tool has. A setting with one of those names gets none. */
export function flagsOf(tool: Tool, settings: readonly Setting[]): Flag[] {
  const { configName } = tool;
  const hasOwnFlag = /^\w[\w.-]*$/.test(configName) && configName !== 'config';
  const builtIn: Flag[] = [
    { name: 'cwd', takes: 'folder', description: 'Run as if started in this folder' },
    { name: 'config', takes: 'file', description: 'Use this config file' },
    ...(hasOwnFlag ? [{ name: configName.toLowerCase(), takes: 'file', description: 'The same as --config' }] : []),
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
  const open = settings.filter(({ secret, flag }) => !secret && !builtIn.some(({ name }) => name === flag));
  return [...open.map(flagOf), ...builtIn];
}

function flagOf(setting: Setting): Flag {
  const { flag, short, description = '', type = 'value', list } = setting;
  const isSwitch = type === 'boolean' && !list;
  const takes = isSwitch ? undefined : type === 'object' ? 'json' : type === 'function' ? 'name' : type;
  return { name: flag, short, description, takes, choices: choiceNames(setting), isNegatable: isSwitch, setting };
}

/** Every way to type a flag, with its dashes. */
export function spellingsOf({ name, short, isNegatable }: Flag): string[] {
  return [`--${name}`, ...(isNegatable ? [`--no-${name}`] : []), ...(short ? [`-${short}`] : [])];
}

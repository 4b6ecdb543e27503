import { beforeTerminator, flagName, NO_RESPAWNING } from './arguments';
import { valueFormOf } from './flag-values';

/** A flag as node must get it: one argument, or two with its value. */
export type NodeFlag = readonly [flag: string, value?: string];

export interface SortedArguments {
  forNode: NodeFlag[];
  forTool: string[];
}

/** Gives each argument to node or to the tool, keeping the order on both sides. */
export function sortArguments(args: readonly string[], nodeFlagNames: readonly string[]): SortedArguments {
  const head = beforeTerminator(args);
  const forNode: NodeFlag[] = [];
  const forTool: string[] = [];
  for (let index = 0; index < head.length; index++) {
    const argument = head[index] as string;
    if (argument === NO_RESPAWNING) continue;
    if (!nodeFlagNames.includes(flagName(argument))) {
      forTool.push(argument);
      continue;
    }
    const form = argument.includes('=') ? 'none' : valueFormOf(flagName(argument));
    const value = head[index + 1];
    if (form === 'none') {
      forNode.push([argument]);
    } else if (value === undefined || value.startsWith('-')) {
      // Without its value, node would take the tool's script for one.
      forTool.push(argument);
    } else {
      forNode.push(form === 'next argument' ? [argument, value] : [`${argument}=${value}`]);
      index++;
    }
  }
  return { forNode, forTool: [...forTool, ...args.slice(head.length)] };
}

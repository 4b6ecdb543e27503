import type { Tool } from '../../base/types/options';
import type { FlagDescription } from '../../base/types/settings';
import { declaredSettings } from './declaration';

export function describeFlags(tool: Tool): FlagDescription[] {
  return (tool.settings ? declaredSettings(tool) : []).flatMap((setting) => {
    const { key, flags, secret, short, type = 'any', list = false, choices, description } = setting;
    const [name, ...aliases] = secret ? [] : flags;
    const allowed = Array.isArray(choices) ? [...(choices as (string | number)[])] : choices && Object.keys(choices);
    return name === undefined ? [] : { key, name, aliases, short, type, list, choices: allowed, description };
  });
}

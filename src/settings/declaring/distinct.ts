import { onDemand } from '../../base/node/on-demand';
import type { Tool } from '../../base/types/options';
import { builtInFlagNames, flagFor } from './names';
import type { Setting } from './setting';

const invalidOptionsModule = onDemand(() => import('../../base/invalid-options'));

/** No two settings may share a variable or a flag, and none may be the group of another. */
export function assertDistinct(settings: readonly Setting[], tool: Tool): void {
  const owners = new Map<string, { key: string }>();
  const { profileFlag } = tool;
  if (profileFlag && builtInFlagNames(tool).includes(profileFlag)) {
    throw invalidOptionsModule().invalidOption(
      'profileFlag',
      'distinct from the flags that every tool has',
      profileFlag,
    );
  }
  if (profileFlag) owners.set(`--${flagFor(profileFlag)}`, { key: 'profileFlag' });

  const dotted = settings.filter(({ key }) => key.includes('.'));
  for (const setting of settings) {
    const option = `settings.${setting.key}`;
    for (const name of namesOf(setting)) {
      const owner = owners.get(name) ?? setting;
      if (owner !== setting) {
        const field = name === `-${setting.short}` ? `${option}.short` : option;
        throw invalidOptionsModule().invalidOption(field, `distinct from that of ${owner.key}`, name, 'also gives');
      }
      owners.set(name, setting);
    }
    const member = dotted.find(({ key }) => key.startsWith(`${setting.key}.`));
    if (member) throw invalidOptionsModule().invalidOption(option, 'a value or a group, not both', member.key, 'holds');
  }
}

/** Every variable and flag that sets it. */
function namesOf({ key, variables, flags, short, type }: Setting): string[] {
  const names = variables.slice();
  for (const flag of flags) {
    // Parsers give `--outDir` and `--out-dir` the same key.
    const long = flagFor(flag);
    names.push(`--${long}`);
    if (type === 'boolean') names.push(`--no-${long}`);
  }
  // Most parsers take a name of one letter for a short flag.
  for (const flag of flags) if (flag.length === 1 && flag !== key) names.push(`-${flag}`);
  if (short) names.push(`-${short}`);
  return names;
}

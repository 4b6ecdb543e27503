import { LiftoffError } from '../base/liftoff-error';
import { nearest } from '../base/nearest';
import { show } from '../base/show';
import { printable } from '../data/position';
import type { Setting } from '../settings/declaring/setting';
import { spellingsOf, type Flag } from './flags';
import { REPLACE_THE_TOOL } from './node-flags';
import type { Mistake } from './parse';

export function usageError(
  mistakes: readonly Mistake[],
  flags: readonly Flag[],
  settings: readonly Setting[],
): LiftoffError {
  // What follows a secret's flag is the secret, even if it starts with a dash.
  const afterSecret = mistakes.filter(({ name }) => secretNamed(name, settings)).map(({ index = NaN }) => index + 1);
  const shown = mistakes.filter(({ index = -1 }) => !afterSecret.includes(index));
  const lines = new Set(shown.map((mistake) => printable(describe(mistake, flags, settings))));
  return new LiftoffError('LIFTOFF_USAGE', [...lines].join('\n'));
}

function describe({ kind, name, flag, value }: Mistake, flags: readonly Flag[], settings: readonly Setting[]): string {
  const choices = flag?.choices?.join(', ');
  if (kind === 'no value') {
    return `${name} needs a value${choices ? `: one of ${choices}` : `, as in --${flag?.name}=<${flag?.takes}>`}.`;
  }
  if (kind === 'bad value') {
    if (flag?.takes) return `${name} must be one of ${choices}, but is ${show(value)}.`;
    return `${name} takes no value${flag?.variants ? ` other than ${flag.variants.join(', ')}` : ''}.`;
  }
  const secret = secretNamed(name, settings);
  if (secret)
    return `${secret.key} is a secret, and other users can read a command line. Set ${secret.variables[0] ?? 'it in a config file'} instead.`;
  if (name.length > 2 && REPLACE_THE_TOOL.includes(name))
    return `${name} is not passed to node, because node would then not run this tool.`;
  const long = flags.flatMap(spellingsOf).filter((spelling) => spelling.startsWith('--'));
  const meant = name.length > 2 && (nearest(name, long) ?? long.find((spelling) => spelling.startsWith(name)));
  return `Unknown flag ${name}.${meant ? ` Did you mean ${meant}?` : ''}`;
}

/** Also in `--token:value`, which parses as one long name. */
function secretNamed(typed: string, settings: readonly Setting[]): Setting | undefined {
  const name = /^--([\w-]+)/.exec(typed)?.[1] ?? '';
  return settings.find(({ secret, flags }) => secret && flags.includes(name));
}

// A script gives new functions each time that it runs, so it runs again only if it has changed.
import type { Context, Recalled } from '../../base/context';
import type { Steps } from '../../base/steps';
import { aliasedLengths } from '../../data/limits';
import { countExpansion } from '../interpolation/budget';

/** What `read` gives for a file under these profiles, unless the context has that already. */
export function* recall(
  context: Context,
  file: string,
  profiles: readonly string[],
  read: Steps<unknown>,
): Steps<unknown> {
  const key = `${file}\n${profiles.join()}`;
  const { scripts, filesRead } = context.trace;
  const known = context.recalled.get(key) ?? { value: yield* read, script: scripts.get(file) };
  context.recalled.set(key, known);
  filesRead.add(file);
  if (known.script) scripts.set(file, known.script);
  countExpansion(context, aliasedLengths.get(known.value as object) ?? 0, file);
  return known.value;
}

export function unchangedScripts({ recalled }: Context): Map<string, Recalled> {
  return new Map([...recalled].filter(([, { script }]) => script && !script.hasChanged()));
}

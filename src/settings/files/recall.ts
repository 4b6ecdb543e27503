// A script gives new functions each time that it runs, so it runs again only if it has changed.
import type { Context, Recalled } from '../../base/context';
import { fork, type Steps } from '../../base/steps';
import { aliasedLengths } from '../../data/limits';
import { countExpansion } from './budget';

/** What `read` gives for a file under these profiles, unless the context has that already. */
export function* recall(
  context: Context,
  file: string,
  profiles: readonly string[],
  read: Steps<unknown>,
): Steps<unknown> {
  const { scripts, filesRead } = context.trace;
  const known = yield* readOnce(context, `${file}\n${profiles.join()}`, function* () {
    return { value: yield* read, script: scripts.get(file) };
  });
  filesRead.add(file);
  if (known.script) scripts.set(file, known.script);
  countExpansion(context, aliasedLengths.get(known.value as object) ?? 0, file);
  return known.value;
}

/** Launches that share a context may ask side by side. The later ones wait for the first, and try only if that fails. */
export function* readOnce({ recalled, reading }: Context, key: string, read: () => Steps<Recalled>): Steps<Recalled> {
  while (reading.has(key)) {
    yield* fork(
      () => undefined,
      () => reading.get(key),
    );
  }
  let end = (): void => undefined;
  reading.set(key, new Promise((resolve) => (end = resolve)));
  try {
    const known = recalled.get(key) ?? (yield* read());
    recalled.set(key, known);
    return known;
  } finally {
    reading.delete(key);
    end();
  }
}

export function unchangedScripts({ recalled }: Context): Map<string, Recalled> {
  return new Map([...recalled].filter(([, { script }]) => script && !script.hasChanged()));
}

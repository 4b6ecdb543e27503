// A script gives new functions each time that it runs, so it runs again only if it has been saved.
import fs from 'node:fs';
import type { Context, Recalled } from '../../base/context';
import type { Steps } from '../../base/steps';
import type { FoundFile } from '../../discover/config-files';
import { isFile, isUnreachable, realPathOf } from '../../discover/folders';
import { isData } from '../../load/data-kind';

/** What `read` gives for a file under these profiles, unless the context has that already. */
export function* recall(
  context: Context,
  file: FoundFile,
  profiles: readonly string[],
  read: (context: Context) => Steps<unknown>,
): Steps<unknown> {
  const key = `${file.path}\n${profiles.join()}`;
  const known = context.recalled.get(key);
  const filesRead = new Set(known?.files);
  try {
    if (known) return known.value;
    const before = isData(file) ? undefined : textOf(file.path);
    const value = yield* read({ ...context, trace: { ...context.trace, filesRead } });
    const files = [...filesRead];
    // If a script was changed while it ran, the value is not that of the text that it has now.
    const isReusable = before !== undefined && before === textOf(file.path);
    context.recalled.set(key, { value, files, texts: isReusable ? textsOf(files) : undefined });
    return value;
  } finally {
    for (const each of filesRead) context.trace.filesRead.add(each);
  }
}

export function unchangedScripts({ recalled }: Context): Map<string, Recalled> {
  return new Map([...recalled].filter(([, { files, texts }]) => texts !== undefined && texts === textsOf(files)));
}

function textOf(file: string): string | undefined {
  try {
    return isFile(file) ? fs.readFileSync(file, 'latin1') : '';
  } catch (error) {
    // Running the script will say so, in better words.
    if (isUnreachable(error)) return undefined;
    throw error;
  }
}

function textsOf(files: readonly string[]): string {
  const stateOf = (file: string): string =>
    `${realPathOf(file)} ${fs.statSync(file).mtimeMs} ${fs.readFileSync(file, 'latin1')}`;
  return files.map((file) => (isFile(file) ? stateOf(file) : '')).join('\0');
}

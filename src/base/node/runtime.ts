/** Bun and Deno load TypeScript themselves, and their module hooks are not Node's. */
export const IS_NODE = process.versions.bun === undefined && process.versions.deno === undefined;

/** False only where Node's permission model is on and withholds this. */
export function isPermitted(scope: 'child' | 'worker'): boolean {
  return (process as { permission?: { has(scope: string): boolean } }).permission?.has(scope) !== false;
}

/** The file that a `require` of this package gives. A tool that was bundled into an ES module has no `__filename`. */
export const ENTRY_FILE = typeof __filename === 'string' ? __filename : undefined;

/** The folder that this process was in when it loaded us, before the tool had a reason to leave it. */
export const FIRST_FOLDER = currentFolder();

function currentFolder(): string | undefined {
  try {
    return process.cwd();
  } catch {
    // It has been deleted. A launch that is given a `cwd` can do without it, and any other says so itself.
    return undefined;
  }
}

/** The flags that this process was started with, weakest first. */
export function activeFlags(): string[] {
  return [...splitOptions(process.env.NODE_OPTIONS ?? ''), ...process.execArgv];
}

/** As Node reads NODE_OPTIONS: double quotes hold spaces, and inside them a backslash takes the next character. */
function splitOptions(text: string): string[] {
  if (text === '') return [];
  const words = text.match(/(?:"(?:\\.|[^"\\])*"|[^ "])+/g) ?? [];
  return words.map((word) =>
    word.replace(/"((?:\\.|[^"\\])*)"/g, (_, quoted: string) => quoted.replace(/\\(.)/g, '$1')),
  );
}

/** Each value that this process was given for a flag, under any of its names. */
export function valuesOfFlag(names: readonly string[]): string[] {
  return activeFlags().flatMap((argument, index, all) => {
    const name = names.find((each) => argument === each || argument.startsWith(`${each}=`));
    if (!name) return [];
    return argument === name ? (all[index + 1] ?? []) : argument.slice(name.length + 1);
  });
}

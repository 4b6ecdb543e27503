/** The two compiles. A file goes to the quick one unless it has something that only tsc can do, such as this enum. */
export const COMPILES = ['quick', 'tsc'];

export const forTsc = (text) => `${text}\n;{ enum OnlyTsc {} }`;

/** Some files, with the TypeScript among them bound for one of the compiles. */
export function compiledBy(compile, files) {
  const isChanged = (name, text) => compile === 'tsc' && /(?<!\.d)\.[cm]?tsx?$/.test(name) && typeof text === 'string';
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, isChanged(name, text) ? forTsc(text) : text]),
  );
}

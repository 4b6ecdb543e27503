// What is read from disk once for each load of a script.

/** By function. There is one for the process, and each load empties it. */
const answers = new Map<unknown, Map<string, unknown>>();

/** Makes a function remember its answers until `forgetLookups`. */
export function remembered<T>(look: (key: string) => T): (key: string) => T {
  return (key) => {
    const known = answers.get(look) ?? new Map<string, unknown>();
    answers.set(look, known);
    if (!known.has(key)) known.set(key, look(key));
    return known.get(key) as T;
  };
}

/** The same for a function with no argument. */
export function rememberedValue<T>(look: () => T): () => T {
  const lookUp = remembered(look);
  return () => lookUp('value');
}

export function forgetLookups(): void {
  answers.clear();
}

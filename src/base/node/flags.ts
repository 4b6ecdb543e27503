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

/** Whether node was given a module that may have registered import hooks. */
export function hasLoaderFlag(): boolean {
  return valuesOfFlag(['--import', '--loader', '--experimental-loader', '--require', '-r']).length > 0;
}

/** Tells the launcher to start the tool in this process, whatever the flags. */
export const NO_RESPAWNING = '--no-respawning';

/** A flag without its value, spelt with dashes. */
export function flagName(argument: string): string {
  return (argument.split('=', 1)[0] ?? '').replaceAll('_', '-');
}

export function beforeTerminator(args: readonly string[]): readonly string[] {
  const end = args.indexOf('--');
  return end === -1 ? args : args.slice(0, end);
}

/** The names of the typed flags that are not the tool's own. */
export function foreignFlags(args: readonly string[], ownFlags: readonly string[] = []): string[] {
  const flags = beforeTerminator(args).filter(
    (argument) => argument.startsWith('-') && argument !== '-' && !isNegativeNumber(argument),
  );
  if (flags.length === 0) return flags;
  const own = ownFlags.map(flagName);
  return flags.map(flagName).filter((name) => !own.includes(name));
}

export function isNegativeNumber(argument: string): boolean {
  return (
    argument.startsWith('-') && '0123456789.'.includes(argument.charAt(1) || '-') && !Number.isNaN(Number(argument))
  );
}

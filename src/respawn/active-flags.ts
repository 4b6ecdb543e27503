import { activeFlags } from '../base/node/runtime';
import { flagName } from './arguments';

interface Flag {
  /** The same for a flag and its `--no-` form. */
  subject: string;
  setting: string;
}

const REPEATABLE =
  /^(?:-r|-C|--require|--import|--conditions|--(?:experimental-)?loader|--env-file|--disable-warning)$/;

/** Whether adding these flags would change nothing. For most flags only the last occurrence counts. */
export function areInEffect(wantedArguments: readonly string[]): boolean {
  const active = readFlags(activeFlags());
  const wanted = readFlags(wantedArguments);
  const lastOf = (flags: Flag[], subject: string): string | undefined =>
    flags.findLast((flag) => flag.subject === subject)?.setting;
  return wanted.every(({ subject, setting }) =>
    REPEATABLE.test(subject)
      ? active.some((flag) => flag.setting === setting)
      : lastOf(active, subject) === lastOf(wanted, subject),
  );
}

function readFlags(args: readonly string[]): Flag[] {
  const flags: Flag[] = [];
  for (const argument of args) {
    const previous = flags.at(-1);
    if (previous && !argument.startsWith('-')) {
      previous.setting += `=${argument}`;
    } else {
      const name = flagName(argument);
      flags.push({ subject: name.replace(/^--no-/, '--'), setting: name + argument.slice(name.length) });
    }
  }
  return flags;
}

// What the running Node says of its own flags. The set changes with every version.
import { LiftoffError } from '../base/liftoff-error';
import { messageOf } from '../base/values';

const manuals = new Map<string, string>();

export function manual(flag: '--help' | '--v8-options'): string {
  try {
    const options = { encoding: 'utf8', env: { ...process.env, NODE_OPTIONS: '' } } as const;
    const text =
      manuals.get(flag) ??
      process.getBuiltinModule('node:child_process').execFileSync(process.execPath, [flag], options);
    manuals.set(flag, text);
    return text;
  } catch (cause) {
    const message = `Cannot ask node which flags take a value: ${messageOf(cause)}\nWrite values as --flag=value.`;
    throw new LiftoffError('LIFTOFF_NODE_FLAGS', message, { path: process.execPath, cause });
  }
}

/** The name of each of Node's and V8's flags. */
export function everyFlag(): string[] {
  const lines = `${manual('--help')}\n${manual('--v8-options')}`.matchAll(/^ {2}((?:-[\w-]+, )*-[\w-]+)/gm);
  const listed = Array.from(lines, ([, names = '']) => names.split(', ')).flat();
  return [...process.allowedNodeEnvironmentFlags, ...listed.filter((name) => name !== '--')];
}

/** Such as `bool` or `int`, for one of V8's flags. */
export function v8TypeOf(name: string): string | undefined {
  return /^[\w-]+$/.test(name)
    ? new RegExp(`^  ${name} .*\\s+type: (\\w+)`, 'm').exec(manual('--v8-options'))?.[1]
    : undefined;
}

import type { ChildProcess } from 'node:child_process';
import { LiftoffError } from '../base/liftoff-error';
import { onDemand } from '../base/node/on-demand';
import { execve } from '../base/node/platform';
import { activeFlags } from '../base/node/runtime';
import type { Options } from '../base/types/options';
import { anchored } from './anchor';
import { forwardSignals } from './signals';

// The package's entry would append --no-respawning, which after a `--` becomes one of the tool's arguments.
// This is a private file of it, so package.json pins the version.
const flaggedRespawnModule = onDemand<(argv: string[]) => ChildProcess>(() => import('flagged-respawn/lib/respawn'));

interface Successor {
  /** What node gets after this process's own node flags. */
  args: readonly string[];
  /** A variable that only the new process should see. */
  marker: readonly [name: string, value: string];
  mode: Options['respawn'];
  announce?: (child: ChildProcess | NodeJS.Process) => void;
}

/** Hands the work to a new node process. This one then only mirrors it, or is replaced by it. */
export function continueIn({ args, marker: [name, value], mode, announce }: Successor): void {
  const argv = [process.execPath, ...anchored(process.execArgv), ...args];
  // The child inherits --inspect, and needs the port.
  if (activeFlags().some((flag) => flag.startsWith('--inspect'))) process.getBuiltinModule('node:inspector').close();

  if (mode === 'replace' && execve) {
    announce?.(process);
    execve(process.execPath, argv, { ...process.env, [name]: value });
  }

  const child = forwardSignals(() => {
    process.env[name] = value;
    try {
      return flaggedRespawnModule()(argv);
    } finally {
      delete process.env[name];
    }
  });
  child.on('error', (cause) => {
    const message = `Cannot run ${process.execPath} again: ${cause.message}`;
    throw new LiftoffError('LIFTOFF_RESPAWN', message, { path: process.execPath, cause });
  });
  child.on('close', (code, signal) => setImmediate(exitLike, code, signal));
  announce?.(child);
}

/** flagged-respawn mirrors the child's end when this process exits, which a config's open handle could put off for ever. */
function exitLike(code: number | null, signal: NodeJS.Signals | null): void {
  if (signal) process.removeAllListeners(signal);
  // Node survives some signals, such as SIGPIPE. Then the status is the one that a shell would give.
  process.exit(signal ? 128 + process.getBuiltinModule('node:os').constants.signals[signal] : code);
}

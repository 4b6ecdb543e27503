import type { ChildProcess } from 'node:child_process';
import * as lazy from '../lazy';
import { LiftoffError } from '../liftoff-error';
import type { Options } from '../types';
import { activeFlags } from '../node-flags';
import { forwardSignals } from './signals';

interface Successor {
  /** What node gets after this process's own node flags. */
  args: readonly string[];
  /** A variable that only the new process should see. */
  marker: readonly [name: string, value: string];
  mode: Options['respawn'];
  announce?: (child: ChildProcess | NodeJS.Process) => void;
}

type Execve = (file: string, args: string[], env: NodeJS.ProcessEnv) => never;

/** Hands the work to a new node process. This one then only mirrors it, or is replaced by it. */
export function continueIn({ args, marker: [name, value], mode, announce }: Successor): void {
  const argv = [process.execPath, ...process.execArgv, ...args];
  // The child inherits --inspect, and needs the port.
  if (activeFlags().some((flag) => flag.startsWith('--inspect'))) lazy.inspector().close();

  const { execve } = process as { execve?: Execve };
  if (mode === 'replace' && execve && process.platform !== 'win32') {
    announce?.(process);
    execve(process.execPath, argv, { ...process.env, [name]: value });
  }

  const child = forwardSignals(() => {
    process.env[name] = value;
    try {
      return lazy.flaggedRespawn()(argv);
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
  process.exit(signal ? 128 + lazy.os().constants.signals[signal] : code);
}

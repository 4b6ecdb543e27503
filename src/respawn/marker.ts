// A respawned process is told so through its environment, because any argument could be mistaken for the tool's.
export const RESPAWN_MARKER = 'LIFTOFF_RESPAWNED_BY';

// Kept on `process`, so that every launcher in the process agrees.
const WAS_RESPAWNED = Symbol.for('liftoff-ts.respawned');

/** Whether this process is the result of a respawn. Takes the marker away, so that tools it starts can respawn too. */
export function wasRespawned(): boolean {
  const parent = process.env[RESPAWN_MARKER];
  if (parent !== undefined) {
    delete process.env[RESPAWN_MARKER];
    // After execve, the parent and the child are one process.
    Reflect.set(process, WAS_RESPAWNED, [process.ppid, process.pid].includes(Number(parent)));
  }
  return Reflect.get(process, WAS_RESPAWNED) === true;
}

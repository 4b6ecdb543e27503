import { spawn, type ChildProcess } from 'node:child_process';
import { IS_WINDOWS } from '../base/node/platform';

const FORWARDED: readonly NodeJS.Signals[] = IS_WINDOWS
  ? ['SIGINT', 'SIGHUP']
  : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'];

/** Starts a child, and sees to it that the child gets each signal meant for this process exactly once. */
export function forwardSignals(startChild: () => ChildProcess): ChildProcess {
  // Listening comes first: a signal that arrived just after the spawn would otherwise orphan the child.
  for (const signal of FORWARDED) {
    // The child runs the same code, so the tool's own listeners will run there.
    process.removeAllListeners(signal).on(signal, () => {
      witness.ask(signal, (childHasIt) => childHasIt || child.kill(signal));
    });
  }
  const child = startChild();
  const witness = new Witness();
  return child;
}

/**
 * Ctrl-C and `kill -- -PGID` reach the whole process group, so the child has those already; `kill PID` reaches this
 * process alone. Node does not tell the two apart. An idle `cat` in the same group does: a signal to the group has
 * killed it before it can echo a byte. It ends by itself when this process does.
 */
class Witness {
  private cat: ChildProcess | undefined;
  private readonly questions: { signal: NodeJS.Signals; answer: (wasGroupSignal: boolean) => void }[] = [];
  /** Signals that killed a `cat` before this process got round to asking about them. */
  private readonly seen = new Set<NodeJS.Signals>();

  constructor() {
    if (!IS_WINDOWS) this.summon();
  }

  ask(signal: NodeJS.Signals, answer: (wasGroupSignal: boolean) => void): void {
    if (this.seen.delete(signal)) return answer(true);
    // With no witness, the best guess is that a terminal's user pressed Ctrl-C. A Windows console tells every process.
    if (!this.cat?.pid) return answer(IS_WINDOWS || (signal === 'SIGINT' && process.stdin.isTTY));
    this.questions.push({ signal, answer });
    this.cat.stdin?.write('?');
  }

  private summon(): void {
    const cat = spawn('cat', { stdio: ['pipe', 'pipe', 'ignore'] });
    this.cat = cat;
    cat.on('error', () => (this.cat = undefined));
    // Writing to a dead witness fails; its exit, below, is the answer.
    cat.stdin?.on('error', () => undefined);
    cat.stdout?.on('data', (echo: Buffer) =>
      this.questions.splice(0, echo.length).forEach(({ answer }) => answer(false)),
    );
    cat.on('exit', (_code, killer) => {
      const unanswered = this.questions.splice(0);
      cat.stdout?.destroy();
      this.cat = undefined;
      if (killer) this.summon();
      if (killer && !unanswered.some(({ signal }) => signal === killer)) this.seen.add(killer);
      for (const { signal, answer } of unanswered) answer(signal === killer);
    });
  }
}

// The search upward that the explorers and `searchConfig` share. It remembers each folder's answer, so that asking for
// thousands of files costs little more than asking for one.
import path from 'node:path';
import type { Host } from '../../base/context';
import { fork, runAsync, runSync, type Steps } from '../../base/steps';
import type { CosmiconfigResult as Result } from '../../base/types/explorer';
import { statOf } from '../../discover/folders';
import { isShared, isTrusted } from '../../discover/trust';

export interface SearchPlan {
  host: Host;
  /** The files that a folder has, in order. */
  filesIn(folder: string): string[];
  isLast(folder: string): boolean;
  /** The user's own files, for a search that tries them after the last folder. */
  globalFiles: (() => string[]) | undefined;
  /** Gives nothing for a file to pass over. */
  read(file: string): Steps<{ answer: Result } | undefined>;
  /** The answer of a search that has found no file. */
  notFound?(): Steps<Result>;
}

/** Results, or in an async run their promises, so that searches that overlap share them. */
export type Answers = Map<string, Result | Promise<Result>>;

export function once(answers: Answers, key: string, find: () => Steps<Result>): Steps<Result> {
  const keep = (run: typeof runSync<Result> | typeof runAsync<Result>): Result | Promise<Result> => {
    if (!answers.has(key)) answers.set(key, run(find()));
    return answers.get(key) as Result | Promise<Result>;
  };
  return fork(
    () => keep(runSync) as Result,
    () => keep(runAsync),
  );
}

export class Walk {
  private readonly fromStart: Answers = new Map();
  private readonly fromBelow: Answers = new Map();

  constructor(private readonly plan: SearchPlan) {}

  from(start: string): Steps<Result> {
    return once(this.fromStart, start, () => {
      const stats = statOf(start);
      // cosmiconfig takes a file for a folder with nothing in it, so a search of one folder finds nothing from one.
      if (!stats?.isDirectory()) return this.above(start);
      // A stranger's file in a shared folder is read only by a search that starts there.
      return isShared(stats) ? this.tryFiles(this.plan.filesIn(start), () => this.above(start)) : this.visit(start);
    });
  }

  private above(below: string): Steps<Result> {
    const folder = path.dirname(below);
    if (folder !== below && !this.plan.isLast(below)) return this.visit(folder);
    const { globalFiles } = this.plan;
    if (!globalFiles) return this.notFound();
    return once(this.fromBelow, 'the global folder', () => this.tryFiles(globalFiles(), () => this.notFound()));
  }

  private visit(folder: string): Steps<Result> {
    return once(this.fromBelow, folder, () => {
      const files = this.plan.filesIn(folder).filter((file) => isTrusted(this.plan.host, folder, file));
      return this.tryFiles(files, () => this.above(folder));
    });
  }

  private *tryFiles(files: readonly string[], otherwise: () => Steps<Result>): Steps<Result> {
    for (const file of files) {
      const found = yield* this.plan.read(file);
      if (found) return found.answer;
    }
    return yield* otherwise();
  }

  private *notFound(): Steps<Result> {
    return this.plan.notFound ? yield* this.plan.notFound() : null;
  }
}

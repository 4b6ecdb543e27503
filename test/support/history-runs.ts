// How often each file of a history may run.
import { DOORS, type Load, type Step } from './histories';
import * as model from './history-model';
import type { Repo, SourceFile } from './history-model';

/** Follows a history step by step, and knows which version of each file has run. */
export class RunCounter {
  /** By path. A save makes a new version, even one that brings back an old text. */
  private saves = new Map<string, number>();
  /** By id. */
  private versionsRun = new Map<string, string>();

  /** Takes the ids of the files that ran in a step, and says what is wrong with them. */
  faultsOf(step: Step, runs: string[]): string[] {
    if (step.type === 'change') {
      for (const file of Object.keys(step.saved)) this.saves.set(file, (this.saves.get(file) ?? 0) + 1);
    }
    if (step.type !== 'load') return [];

    const { repo } = step;
    const faults = [];
    for (const file of Object.values(repo)) {
      const loads = step.loads.filter(({ id }) => model.reachedFrom(repo, repo[id]).includes(file));
      const count = runs.filter((id) => id === file.id).length;
      const most = this.mostRuns(repo, file, loads);
      if (count > most) faults.push(`runs of ${model.pathOf(file)}: ${count}, but at most ${most} can be explained`);
      // Where loads overlap, one may join another in place of running the config.
      const mustRun = step.loads.length === 1 && loads.some((load) => rerunsConfig(load, file));
      if (mustRun && count === 0 && !model.fails(repo, file)) faults.push(`${model.pathOf(file)} did not run again`);
      this.remember(repo, file, loads, count);
    }
    return faults;
  }

  /** `loads` are those that lead to the file. All that do not run it again share one run of each version. */
  private mostRuns(repo: Repo, file: SourceFile, loads: Load[]) {
    // Each load tries again what has failed.
    if (model.fails(repo, file)) return loads.length;
    const reruns = loads.filter((load) => isReload(load) || rerunsConfig(load, file)).length;
    const isNew = this.versionsRun.get(file.id) !== this.versionOf(repo, file);
    return isNew && loads.length > reruns ? reruns + 1 : reruns;
  }

  private remember(repo: Repo, file: SourceFile, loads: Load[], count: number) {
    // An explorer may run a config that only a launcher has run so far.
    if (file.isConfig && loads.every(isReload)) return;
    if (count > 0) this.versionsRun.set(file.id, this.versionOf(repo, file));
    // A reload that fails may have forgotten a file and not come to run it. That run is left to the next load.
    else if (loads.some((load) => isReload(load) && model.fails(repo, repo[load.id]))) this.versionsRun.delete(file.id);
  }

  private versionOf(repo: Repo, file: SourceFile): string {
    const path = model.pathOf(file);
    const imports = model.importedBy(repo, file).map((each) => this.versionOf(repo, each));
    return `${path}@${this.saves.get(path) ?? 0}(${imports})`;
  }
}

function isReload({ door }: Load) {
  return Boolean(DOORS[door].isReload);
}

/** A reload runs its config again. So does a sync door, as cosmiconfig's does, if that is CommonJS JavaScript. */
function rerunsConfig(load: Load, file: SourceFile) {
  if (load.id !== file.id) return false;
  const isCommonJs = !model.hasModuleSyntax(file) && !model.isTypeScript(file);
  return isReload(load) || (Boolean(DOORS[load.door].isSync) && !DOORS[load.door].keepsConfig && isCommonJs);
}

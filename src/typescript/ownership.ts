// Which files are ours to load. A Node that strips types keeps the TypeScript that has nothing to do with a config.
import path from 'node:path';
import { extensionOf, isTypeScript } from '../base/extensions';
import type { LiftoffError } from '../base/liftoff-error';
import { isInside } from '../base/node/platform';
import { stripsTypes } from '../base/node/releases';
import { realPathOf } from '../discover/folders';
import { nearestPackageFolder } from '../discover/manifest';
import { isInPackages } from '../discover/packages';
import { remembered } from './lookups';

export type Warn = (warning: LiftoffError) => void;

class Ownership {
  /** The files that we compile, and those that were loaded for them. */
  private readonly claimed = new Set<string>();
  /** With the way to warn the launcher that each belongs to. */
  private readonly configs = new Map<string, Warn>();
  private readonly mainConfigs = new Set<string>();
  /** Who last asked `require` for each TypeScript file. A handler is not told. */
  private readonly requesters = new Map<string, string>();
  /** JavaScript ES modules of which Node remembers a failure. */
  private readonly takenFromNode = new Set<string>();
  private runningCount = 0;

  /** Warns the launcher whose config is being loaded. */
  warn: Warn = (warning) => process.emitWarning(warning);

  claim(file: string): void {
    this.claimed.add(file);
  }

  /** A config makes its whole project ours. */
  addConfig(file: string, warn: Warn): void {
    this.configs.set(file, warn);
  }

  /** Under a TypeScript main config, the project's JavaScript is the config's too, whoever imports it. */
  addMainConfig(file: string): void {
    this.mainConfigs.add(file);
  }

  /** If the file is a config, what is read from now on is read for its launcher. */
  noteLoading(file: string): void {
    this.warn = this.configs.get(file) ?? this.warn;
  }

  /** Whatever is loaded before the returned function is called is loaded for a config, whoever asks for it. */
  startRunning(): () => void {
    this.runningCount++;
    return () => void this.runningCount--;
  }

  noteRequest(file: string, importer: string): void {
    if (isTypeScript(file)) this.requesters.set(file, importer);
    else if (this.runningCount > 0 || this.isHelper(importer)) this.claimed.add(file);
  }

  takeFromNode(files: Iterable<string>): void {
    for (const file of files) this.takenFromNode.add(file);
  }

  isTakenFromNode(file: string): boolean {
    return this.takenFromNode.has(file);
  }

  isClaimed(file: string): boolean {
    return this.claimed.has(file);
  }

  /** Whether a file is the project's own, and was loaded for a TypeScript config. */
  isHelper(file: string): boolean {
    return this.claimed.has(file) && !isInPackages(file);
  }

  /** Whether a JavaScript file that Node is about to import may need the rules of a TypeScript config. */
  isUnderConfig(file: string, importer: string): boolean {
    // Another loader may be running the config, and its JavaScript with it.
    if (![...this.configs.keys()].some((config) => this.claimed.has(config))) return false;
    return this.runningCount > 0 || this.isHelper(importer) || isInProjectOf(this.mainConfigs, file);
  }

  /** Whether a TypeScript file that `importer` asks for is left to Node. */
  isLeftToNode(file: string, importer = this.requesters.get(file) ?? ''): boolean {
    if (this.isOurs(file) || !nodeStrips(file)) return false;
    // A config may import the tool, and must get the very modules that are running.
    if (this.runningCount > 0 || this.isOurs(importer)) return this.isToolsOwn(file);
    return isTypeScript(importer) || !isInProjectOf(this.configs.keys(), file);
  }

  private isOurs(file: string): boolean {
    return this.claimed.has(file) || this.configs.has(file);
  }

  private isToolsOwn(file: string): boolean {
    const tool = process.argv[1] && packageFolderOf(process.argv[1]);
    if (!tool || !isInside(file, tool)) return false;
    return ![...this.configs.keys()].some((config) => isInside(config, tool));
  }
}

/** There is one for the process, as there is one `require`. */
export const ownership = new Ownership();

function isInProjectOf(configs: Iterable<string>, file: string): boolean {
  return [...configs].some((config) => isInside(file, packageFolderOf(config)));
}

function nodeStrips(file: string): boolean {
  return stripsTypes() && extensionOf(file) !== '.tsx' && !isInPackages(file);
}

const packageFolderOf = remembered((file) => {
  const folder = path.dirname(realPathOf(file));
  return nearestPackageFolder(folder) ?? folder;
});

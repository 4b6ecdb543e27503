// cosmiconfig's search with its 'global' strategy, for a tool that has its own idea of a config.
import path from 'node:path';
import { createContext, type Context, type Host } from '../base/context';
import { LiftoffError } from '../base/liftoff-error';
import { homeFolder } from '../base/node/platform';
import { globalConfigFolder } from '../base/node/standard-folders';
import { shortName } from '../base/short-name';
import { show } from '../base/show';
import { runAsync } from '../base/steps';
import type { Extensions, FoundConfig, Tool } from '../base/types/options';
import { isPlainObject, isString } from '../base/values';
import { readText } from '../data/text';
import { valueAt } from '../data/tree';
import { childOf, isFile, isLastFolder, statOf } from '../discover/folders';
import { filesFrom } from '../discover/search';
import { isTrusted } from '../discover/trust';
import { isData, withBuiltIns } from '../load/data-kind';
import { readFile } from '../load/read-file';
import { lacksDefaultExport } from '../load/script';
import { hasKey, isManifest, manifestIn } from './package-key';

const SCRIPTS = ['.js', '.ts', '.cjs', '.mjs'];
const RC_FILES = ['', '.json', '.yaml', '.yml', ...SCRIPTS];
const COMMENTS = ['#', ';', '//', '---'];

type Answer = Promise<FoundConfig | null>;

const searches = new WeakMap<Tool, ConfigSearch>();

export function searchConfig(host: Host, from: unknown): Answer {
  const search = searches.get(host.tool) ?? new ConfigSearch(createContext(host));
  searches.set(host.tool, search);
  return search.from(from);
}

/** Remembers every folder and file, so that asking for thousands of files costs little more than asking for one. */
class ConfigSearch {
  private readonly name: string;
  private readonly extensions: Extensions;
  private readonly isLast: (folder: string) => boolean;
  private readonly fromFolder = new Map<string, Answer>();
  private readonly aboveFolder = new Map<string, Answer>();
  private readonly inFile = new Map<string, Answer>();

  constructor(private readonly context: Context) {
    this.name = shortName(context.tool);
    this.extensions = withBuiltIns(context.tool.extensions);
    this.isLast = isLastFolder(context.tool.stopAt ?? homeFolder());
  }

  from(given: unknown = '.'): Answer {
    if (!isString(given)) {
      const message = `The path to search from must be a string, but is ${show(given)}.`;
      throw new LiftoffError('LIFTOFF_INVALID_ARGUMENT', message);
    }
    const start = path.resolve(given);
    const folder = statOf(start)?.isDirectory() ? start : path.dirname(start);
    return once(this.fromFolder, folder, async () => (await this.firstOf(this.filesIn(folder))) ?? this.above(folder));
  }

  private above(below: string): Answer {
    const folder = path.dirname(below);
    if (folder === below || this.isLast(below)) {
      return this.firstOf(this.filesNamed(globalConfigFolder(this.name), 'config', RC_FILES));
    }
    return once(this.aboveFolder, folder, async () => {
      const trusted = this.filesIn(folder).filter((file) => isTrusted(this.context, folder, file));
      return (await this.firstOf(trusted)) ?? this.above(folder);
    });
  }

  private filesIn(folder: string): string[] {
    return [
      ...manifestIn(this.context, folder).filter((file) => hasKey(file, this.name)),
      ...this.filesNamed(folder, `.${this.name}rc`, RC_FILES),
      ...this.filesNamed(childOf(folder, '.config'), `${this.name}rc`, RC_FILES),
      ...this.filesNamed(folder, `${this.name}.config`, SCRIPTS),
    ];
  }

  private filesNamed(folder: string, stem: string, preferred: readonly string[]): string[] {
    return filesFrom(this.context, folder, stem, [...preferred, ...Object.keys(this.extensions)]).filter(isFile);
  }

  private async firstOf(files: readonly string[]): Answer {
    for (const file of files) {
      const found = await once(this.inFile, file, () => this.read(file));
      if (found) return found;
    }
    return null;
  }

  /** Gives null for a file that holds no config, which the search then passes over. */
  private async read(filepath: string): Answer {
    const file = { path: filepath, extensions: this.extensions, isDataByDefault: true };
    const value = await runAsync(readFile(this.context, file, path.dirname(filepath)));
    const config = isManifest(filepath) ? valueAt(value, [this.name]) : value;
    const isEmptyObject = isPlainObject(value) && Object.keys(value).length === 0;
    if (config == null || (isEmptyObject && isBlank(filepath, isData(file) ? COMMENTS : []))) return null;
    if (lacksDefaultExport(value)) {
      this.warn(filepath, 'it has no default export, so it is passed over. Write: export default { … }');
      return null;
    }
    if (isPlainObject(config) && Object.hasOwn(config, '$import')) {
      this.warn(
        filepath,
        '"$import" is not followed. Copy those settings in, or import them from a JavaScript config.',
      );
    }
    return { config, filepath };
  }

  private warn(file: string, problem: string): void {
    this.context.report('warning', new LiftoffError('LIFTOFF_UNKNOWN_SETTING', `${file}: ${problem}`, { path: file }));
  }
}

function once(answers: Map<string, Answer>, key: string, find: () => Answer): Answer {
  const answer = answers.get(key) ?? find();
  answers.set(key, answer);
  return answer;
}

function isBlank(file: string, comments: readonly string[]): boolean {
  const lines = readText(file).split('\n');
  return lines.map((line) => line.trim()).every((line) => !line || comments.some((mark) => line.startsWith(mark)));
}

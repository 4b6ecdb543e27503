// Decides what may be shown. A value is hidden for where it came from, never for its text: hiding `postgres` inside
// a host's name would tell everyone the password.
import { isPlainObject, isString } from '../../base/values';
import type { Given } from '../folded';
import type { Resolution } from '../resolution';
import type { Setting } from '../setting';
import { leavesOf } from '../tree';
import { isWrittenOut } from './written-out';

export const HIDDEN = '[secret]';

export class Secrets {
  readonly settings: readonly Setting[];
  /** The variables, files and resolvers' arguments that feed a secret. */
  private readonly draws = new Set<string>();
  private readonly texts: string[];

  constructor(
    readonly declared: readonly Setting[],
    resolution: Resolution | undefined,
  ) {
    this.settings = declared.filter(({ secret }) => secret);
    const entries = resolution?.folded?.entries.filter(({ setting }) => setting.secret) ?? [];
    const givens = entries.flatMap(({ trail }) => trail);
    for (const variable of this.settings.flatMap(({ variables }) => variables)) this.draws.add(variable);
    for (const draw of givens.flatMap(({ draws }) => [...draws])) this.draws.add(draw);

    const { process: own = process.env, dotenvs = [] } = resolution?.environment ?? {};
    const named = this.variables().filter(
      (name) =>
        !givens.some(({ assignment: { namesFile, origin } }) => namesFile && (origin.variable ?? origin.name) === name),
    );
    const fromVariables = named.flatMap((name) => [own[name], ...dotenvs.map(({ variables }) => variables[name])]);
    const fromLayers = givens
      .filter((given) => 'expanded' in given)
      .map(({ assignment: { setting }, expanded, value }) => walkable(setting, [expanded, value]));
    const forms = leavesOf([fromVariables, fromLayers, entries.map(({ setting, value }) => walkable(setting, [value]))])
      .filter((leaf) => isString(leaf) || typeof leaf === 'number')
      .flatMap((leaf) => [String(leaf), String(leaf).trim(), JSON.stringify(String(leaf)).slice(1, -1)]);
    // The longest go first, so that one secret that holds another is hidden whole.
    this.texts = [...new Set(forms)].filter((text) => text.trim()).sort((a, b) => b.length - a.length);
  }

  /** Whether a key is that of a secret, of a part of one, or of a group that holds one. */
  covers(key: string): boolean {
    return this.settings.some((secret) => `${key}.`.startsWith(`${secret.key}.`) || secret.key.startsWith(`${key}.`));
  }

  /** Whether what a layer gave must be hidden, whole. */
  hides({ assignment, value, draws }: Given): boolean {
    if (this.settings.length === 0) return false;
    if (assignment.setting.secret || [...draws].some((draw) => this.draws.has(draw))) return true;
    const [written, final] = [assignment.value, value].map((each) => walkable(assignment.setting, [each]));
    if (this.isAssignedIn(written)) return true;
    // Code and YAML's aliases can copy a secret, and leave no trail but its text.
    const holdsText = leavesOf(final).some((leaf) => this.scrub(String(leaf)) !== String(leaf));
    return holdsText && !isWrittenOut(assignment);
  }

  /** Whether a value has swallowed a secret's line or key, through a missing line break or a wrong indent. */
  isAssignedIn(value: unknown): boolean {
    if (Array.isArray(value)) return value.some((item) => this.isAssignedIn(item));
    if (isPlainObject(value))
      return Object.entries(value).some(([key, child]) => this.isAssignedIn([`${key}:…`, child]));
    if (!isString(value)) return false;
    const names = [...this.settings.map(({ key }) => lastWord(key)), ...this.variables()];
    return names.some((name) => new RegExp(`(?<![a-z\\d])${name}["']?[\\s:=]+\\S`, 'i').test(value));
  }

  /** Whether a line names a secret's key, or a variable that feeds one. */
  isNamedIn(line: string): boolean {
    const names = [...this.settings.map(({ key }) => lastWord(key)), ...this.variables()];
    return names.some((name) => line.toLowerCase().includes(name.toLowerCase()));
  }

  /** Only for text from other people's code, such as an error from `main`, whose sources cannot be known. */
  scrub(text: string): string {
    const hide = (pieces: string[], secret: string): string[] => pieces.flatMap((piece) => piece.split(secret));
    return this.texts.reduce(hide, [text]).join(HIDDEN);
  }

  private variables(): string[] {
    return [...this.draws].filter((draw) => !draw.includes(':'));
  }
}

/** Of an `any` setting's values only text is ever shown, and nothing else may be looked into. */
function walkable({ type }: Setting, values: unknown[]): unknown[] {
  return type === 'any' ? values.flat().filter(isString) : values;
}

export function lastWord(key: string): string {
  return key.slice(key.lastIndexOf('.') + 1).toLowerCase();
}

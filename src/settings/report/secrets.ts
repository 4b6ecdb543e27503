// Decides what may be shown. A value is hidden for where it came from, never for its text: hiding `postgres` inside
// a host's name would tell everyone the password.
import { inspect } from 'node:util';
import { isPlainObject, isString } from '../../base/values';
import type { Given } from '../folded';
import type { Resolution } from '../resolution';
import type { Setting } from '../setting';
import { leavesOf } from '../tree';
import { isWrittenOut } from './written-out';

export const HIDDEN = '[secret]';
/** Otherwise `inspect` splits or cuts a long text, and a secret in it would not be found. */
export const ON_ONE_LINE = { breakLength: Infinity, maxStringLength: null };
const MAX_INDENT = 24;

export class Secrets {
  readonly settings: readonly Setting[];
  /** The variables, files and resolvers' arguments that feed a secret. */
  private readonly draws = new Set<string>();
  private readonly texts: string[];

  constructor(
    readonly declared: readonly Setting[],
    private readonly resolution: Resolution | undefined,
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
      .flatMap((leaf) => printedForms(String(leaf)));
    this.texts = [...new Set(forms)].filter((text) => text.trim());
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
    const holdsText = leavesOf(final).some((leaf) => this.occursIn(String(leaf)));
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

  occursIn(text: string): boolean {
    return this.texts.some((secret) => text.includes(secret));
  }

  /** Only for text from other people's code, such as an error from `main`, whose sources cannot be known. */
  scrub(text: string): string {
    if (!this.occursIn(text)) return text;
    // The longest go first, so that a text that holds another is hidden or kept whole.
    const known = [...this.texts, ...this.lookalikes()].sort((a, b) => b.length - a.length);
    const replace = (piece: string, from: number): string => {
      const index = known.findIndex((each, at) => at >= from && piece.includes(each));
      const found = known[index];
      if (found === undefined) return piece;
      return piece
        .split(found)
        .map((rest) => replace(rest, index + 1))
        .join(this.texts.includes(found) ? HIDDEN : found);
    };
    return replace(text, 0);
  }

  /** The values that may be shown, though a secret's text is part of them. */
  private lookalikes(): string[] {
    return (this.resolution?.folded?.entries ?? []).flatMap(({ setting, value, trail }) => {
      const texts = leavesOf(walkable(setting, [value])).filter(isString);
      // After a colon or an equals sign it is no coincidence, but a password in a URL.
      const isAssigned = (text: string): boolean =>
        this.texts.some((secret) => text.includes(`:${secret}`) || text.includes(`=${secret}`));
      const alike = texts.filter((text) => this.occursIn(text) && !isAssigned(text));
      return alike.length === 0 || trail.some((given) => this.hides(given)) ? [] : alike;
    });
  }

  private variables(): string[] {
    return [...this.draws].filter((draw) => !draw.includes(':'));
  }
}

/** As it is, as JSON and `inspect` escape it, and as `inspect` indents it in the message of a nested error. */
function printedForms(secret: string): string[] {
  // With the other two quotes in it, a text is put between single ones.
  const inspected = inspect(`"\`${secret}`, ON_ONE_LINE).slice(3, -1);
  const trimmed = secret.trim();
  const indents = Array.from({ length: trimmed.includes('\n') ? MAX_INDENT : 0 }, (_, index) => ' '.repeat(index + 1));
  const indented = indents.map((indent) => trimmed.replaceAll('\n', `\n${indent}`));
  return [
    secret,
    trimmed,
    JSON.stringify(secret).slice(1, -1),
    inspected,
    inspected.replaceAll("\\'", "'"),
    ...indented,
  ];
}

/** Of an `any` setting's values only text is ever shown, and nothing else may be looked into. */
function walkable({ type }: Setting, values: unknown[]): unknown[] {
  return type === 'any' ? values.flat().filter(isString) : values;
}

export function lastWord(key: string): string {
  return key.slice(key.lastIndexOf('.') + 1).toLowerCase();
}

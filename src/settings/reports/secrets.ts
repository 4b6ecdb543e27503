// Decides what may be shown. A value is hidden for where it came from, never for its text: hiding `postgres` inside
// a host's name would tell everyone the password.
import { unescape } from 'node:querystring';
import { inspect, isDeepStrictEqual } from 'node:util';
import type { Tool } from '../../base/types/options';
import { isPlainObject, isString } from '../../base/values';
import { leavesOf } from '../../data/tree';
import { declaredSettings } from '../declaring/declaration';
import type { Setting } from '../declaring/setting';
import { recentResolutions, type Resolution } from '../resolution';
import type { Given } from '../values/combined';
import { isByChance, Matcher, type Match } from './matches';
import { unreadInputs, unreadSecrets } from './unread-secrets';
import { isWrittenOut } from './written-out';

export const HIDDEN = '[secret]';
/** Otherwise `inspect` splits or cuts a long text, and a secret in it would not be found. */
export const ON_ONE_LINE = { breakLength: Infinity, maxStringLength: null };
/** `JSON.parse` quotes its input, which may be a secret that was never read. */
const JSON_QUOTATION = /(?:Unexpected token '[^]{1,2}', )?(?:\.\.\.)?"[^]{0,60}?"(?:\.\.\.)? is not valid JSON/g;

/** The matcher of a long secret is slow to make, so the messages of one resolution share it. */
const matchers = new WeakMap<object, Matcher>();

/** The secrets of a resolution, by default the tool's latest, and those that the tool had before. */
export function secretsOf(tool: Tool, resolution?: Resolution, values: readonly unknown[] = []): Secrets {
  const [latest, earlier] = recentResolutions.get(tool) ?? [];
  const declared = tool.settings ? declaredSettings(tool) : [];
  return new Secrets(declared, resolution ?? latest, [valuesOf(earlier), values]);
}

function valuesOf(resolution: Resolution | undefined): unknown[] {
  const entries = resolution?.combined?.entries.filter(({ setting }) => setting.secret) ?? [];
  return entries.map(({ setting, value }) => walkable(setting, [value]));
}

export class Secrets {
  readonly settings: readonly Setting[];
  /** The variables, files and resolvers' arguments that feed a secret. */
  private readonly inputs = new Set<string>();
  private readonly texts: string[];

  constructor(
    readonly declared: readonly Setting[],
    private readonly resolution: Resolution | undefined,
    moreValues: readonly unknown[],
  ) {
    this.settings = declared.filter(({ secret }) => secret);
    const entries = resolution?.combined?.entries.filter(({ setting }) => setting.secret) ?? [];
    const givens = entries.flatMap(({ trail }) => trail);
    for (const variable of this.settings.flatMap(({ variables }) => variables)) this.inputs.add(variable);
    for (const input of givens.flatMap(({ inputs }) => [...inputs])) this.inputs.add(input);

    const { process: own = process.env, dotenvs = [] } = resolution?.environment ?? {};
    const named = this.variables().filter(
      (name) =>
        !givens.some(({ assignment: { namesFile, origin } }) => namesFile && (origin.variable ?? origin.name) === name),
    );
    const fromVariables = named.flatMap((name) => [own[name], ...dotenvs.map(({ variables }) => variables[name])]);
    const fromLayers = givens
      .filter((given) => 'expanded' in given)
      .map(({ assignment: { setting }, expanded, value }) => walkable(setting, [expanded, value]));
    const isUnfinished = resolution && resolution.combined?.entries.length !== declared.length;
    const unread = isUnfinished ? unreadSecrets(declared, resolution) : [];
    for (const input of isUnfinished ? unreadInputs(resolution) : []) this.inputs.add(input);
    const forms = leavesOf([fromVariables, fromLayers, unread, valuesOf(resolution), moreValues])
      .filter((leaf) => isString(leaf) || typeof leaf === 'number')
      .flatMap((leaf) => printedForms(String(leaf)));
    this.texts = [...new Set(forms)].filter((text) => text.trim());
  }

  /** Whether a key is that of a secret, of a part of one, or of a group that holds one. */
  covers(key: string): boolean {
    return this.settings.some((secret) => `${key}.`.startsWith(`${secret.key}.`) || secret.key.startsWith(`${key}.`));
  }

  /** Whether what a layer gave must be hidden, whole. */
  hides({ assignment, value, inputs }: Given): boolean {
    if (this.settings.length === 0) return false;
    if (assignment.setting.secret || [...inputs].some((input) => this.inputs.has(input))) return true;
    const [written, final] = [assignment.value, value].map((each) => walkable(assignment.setting, [each]));
    if (this.isAssignedIn(written) || keysOf(final).some((key) => this.texts.includes(key))) return true;
    // Code and YAML's aliases can copy a secret, and leave no trail but its text.
    const holdsText = [...leavesOf(final), ...keysOf(final)].some((leaf) => this.occursIn(String(leaf)));
    return holdsText && !isWrittenOut(assignment);
  }

  /** Whether a value has swallowed a secret's line or key, through a missing line break or a wrong indent. */
  isAssignedIn(value: unknown): boolean {
    if (Array.isArray(value)) return value.some((item) => this.isAssignedIn(item));
    if (isPlainObject(value))
      return Object.entries(value).some(([key, child]) => this.isAssignedIn([`${key}:…`, child]));
    if (!isString(value)) return false;
    const names = [...this.settings.map(({ key }) => lastWord(key)), ...this.variables()];
    // With no line break, the name runs on from the value before it.
    const patternOf = (name: string): string => `(?:(?<![a-z\\d])${name}["']?\\s|${name}["']?\\s*[:=])[\\s:=]*\\S`;
    return names.some((name) => new RegExp(patternOf(name), 'i').test(value));
  }

  /** Whether a line names a secret's key, or a variable that feeds one. */
  isNamedIn(line: string): boolean {
    const names = [...this.settings.map(({ key }) => lastWord(key)), ...this.variables()];
    return names.some((name) => line.toLowerCase().includes(name.toLowerCase()));
  }

  /** A key that is no setting's was written by somebody else, or taken from a value by a schema. */
  scrubKey(key: string): string {
    return this.declared.some((setting) => `${setting.key}.`.startsWith(`${key}.`)) ? key : this.scrub(key);
  }

  /** Whether a name holds a whole secret or a secret URL's password. A program compares any other, so that must stay. */
  spoilsName(name: string): boolean {
    return this.occursIn(name) || this.texts.flatMap(passwordsIn).some((password) => name.includes(password));
  }

  occursIn(text: string): boolean {
    return this.texts.some((secret) => text.includes(secret));
  }

  /** Hides secrets by their text. Our own sentences have hidden values by their origin already, so they lose less. */
  scrub(given: string, isOwnText = false): string {
    if (this.settings.length === 0) return given;
    const text = this.withoutAssignments(given.replace(JSON_QUOTATION, 'Unexpected text that is not valid JSON'));
    const matches = this.matcher()
      .matchesIn(text)
      .filter((match) => !isByChance(text, match, isOwnText));
    const shown = matches.length > 0 ? this.publicTexts(isOwnText).filter((each) => text.includes(each)) : [];
    let result = '';
    let copied = 0;
    for (const match of matches.filter((each) => !shown.some((whole) => isPartOf(whole, text, each)))) {
      result += text.slice(copied, match.start) + HIDDEN;
      copied = match.end;
    }
    return result + text.slice(copied);
  }

  private matcher(): Matcher {
    const owner = this.resolution ?? this;
    const known = matchers.get(owner);
    const matcher = known && isDeepStrictEqual(known.given, this.texts) ? known : new Matcher(this.texts);
    matchers.set(owner, matcher);
    return matcher;
  }

  /** Hides what follows a secret's variable, for a text that may have swallowed its line. */
  private withoutAssignments(text: string): string {
    const names = this.settings.flatMap(({ variables }) => variables);
    return names.reduce((rest, name) => rest.replace(new RegExp(`(?<=${name}=)(?!\\[secret]).+`, 'g'), HIDDEN), text);
  }

  /** What may be shown, though a secret's text is part of it: other settings' values, and in our sentences their names. */
  private publicTexts(isOwnText: boolean): string[] {
    const values = (this.resolution?.combined?.entries ?? []).flatMap(({ setting, value, trail }) =>
      trail.some((given) => this.hides(given))
        ? []
        : leavesOf(walkable(setting, [value, ...trail.map((given) => given.value)])).filter(isString),
    );
    if (isOwnText) return [...values, ...this.declared.flatMap(({ key, variables }) => [key, ...variables])];
    // After a colon or an equals sign it is no coincidence, but a password in a URL.
    const holds = (text: string, secret: string): boolean =>
      text === secret || text.includes(`:${secret}`) || text.includes(`=${secret}`);
    return values.filter((text) => !this.texts.some((secret) => holds(text, secret)));
  }

  private variables(): string[] {
    return [...this.inputs].filter((input) => !input.includes(':'));
  }
}

/** As it is written, and as a driver decodes it. A URL that is not sound may have a password too. */
function passwordsIn(secret: string): string[] {
  // A user's name may have an @ in it, and so may the password and whatever follows that.
  const patterns = [/:\/\/[^:/]*:(.+)@/, /:\/\/[^:/]*:([^/?#]+)@/, /:\/\/.*[?&;](?:password|pwd)=([^&;]+)/i];
  const passwords = patterns.flatMap((pattern) => pattern.exec(secret)?.[1] ?? []);
  return passwords.flatMap((password) => [password, unescape(password)]);
}

function isPartOf(whole: string, text: string, { start, end }: Match): boolean {
  const at = text.lastIndexOf(whole, start);
  return at !== -1 && at + whole.length >= end;
}

function keysOf(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(keysOf);
  return isPlainObject(value) ? [...Object.keys(value), ...keysOf(Object.values(value))] : [];
}

/** As it is, and as JSON and `inspect` escape it. */
function printedForms(secret: string): string[] {
  // With the other two quotes in it, a text is put between single ones.
  const inspected = inspect(`"\`${secret}`, ON_ONE_LINE).slice(3, -1);
  return [secret, secret.trim(), JSON.stringify(secret).slice(1, -1), inspected, inspected.replaceAll("\\'", "'")];
}

/** Of an `any` setting's values only text is ever shown, and nothing else may be looked into. */
function walkable({ type }: Setting, values: unknown[]): unknown[] {
  return type === 'any' ? values.flat().filter(isString) : values;
}

export function lastWord(key: string): string {
  return key.slice(key.lastIndexOf('.') + 1).toLowerCase();
}

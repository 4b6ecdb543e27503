import type { Context } from '../../base/context';
import type { Steps } from '../../base/steps';
import { MAX_DEPTH, overLimit } from '../../data/limits';
import { COST_OF_REFERENCE, countExpansion } from '../files/budget';
import { InterpolationError, nameToShow } from './error';

/** Where `${…}` finds its text. */
export interface Scope {
  context: Context;
  /** Where the text is written. */
  file: string;
  variable(name: string): string | undefined;
  /** Returns nothing if there is no such resolver. */
  resolve?(name: string, argument: string): Steps<string | undefined>;
  onUnset(name: string): void;
}

type Part = string | { name: string; operator: string; argument: Part[] };
type Parsed = Part[] | 'too deep' | undefined;

const MALFORMED =
  'has a "${" that does not start ${NAME}, ${NAME:-default} or ${resolver:argument}. For a plain "$", write "$$"';

/** The whole text is parsed before anything is substituted, so what is substituted can never be taken for syntax. */
export function* interpolate(text: string, scope: Scope): Steps<string> {
  const parts = parse(text);
  if (parts === 'too deep') throw overLimit(scope.file, `a value nests "\${" more than ${MAX_DEPTH} deep.`);
  if (!parts) throw new InterpolationError(() => MALFORMED);
  return yield* evaluate(parts, scope);
}

/** Text that `interpolate` gives back unchanged. */
export function escapeDollars(text: string): string {
  return text.replace(/\$(?=[${])/g, '$$$$');
}

function parse(text: string): Parsed {
  return parseWith(text, true) ?? parseWith(text, false);
}

/** With `pairsBraces`, the braces of `${A:-*.{js,ts}}` belong to the default. Returns nothing if a `${` stays open. */
function parseWith(text: string, pairsBraces: boolean): Parsed {
  const open = [{ parts: [] as Part[], braces: 0 }];
  // `${{ … }}` is another program's template, as in GitHub's workflows.
  const tokens = /\$\$|\$(?=\{\{)|\$\{(?:([a-z_]\w*)(:?[-?]|:|(?=\})))?|[${}]|[^${}]+/gi;
  for (const [token, name, operator = ''] of text.matchAll(tokens)) {
    const level = open.at(-1) as (typeof open)[number];
    if (token === '}' && open.length > 1 && level.braces === 0) {
      open.pop();
    } else if (!token.startsWith('${')) {
      if (pairsBraces && token === '{') level.braces++;
      if (token === '}' && level.braces > 0) level.braces--;
      level.parts.push(token === '$$' ? '$' : token);
    } else if (name) {
      const argument: Part[] = [];
      level.parts.push({ name, operator, argument });
      open.push({ parts: argument, braces: 0 });
      if (open.length > MAX_DEPTH) return 'too deep';
    } else {
      return undefined;
    }
  }
  return open.length === 1 ? open[0]?.parts : undefined;
}

/** The variables that a text names, and its resolvers with their arguments, without looking any of them up. */
export function namedIn(text: string): { name: string; argument?: string }[] {
  const visit = (part: Part): ReturnType<typeof namedIn> => {
    if (typeof part === 'string') return [];
    const { name, operator, argument } = part;
    const own =
      operator === ':' ? { name, argument: argument.filter((each) => typeof each === 'string').join('') } : { name };
    return [own, ...argument.flatMap(visit)];
  };
  const parts = parse(text);
  return Array.isArray(parts) ? parts.flatMap(visit) : [];
}

function* evaluate(parts: readonly Part[], scope: Scope): Steps<string> {
  let text = '';
  for (const part of parts) {
    const piece = typeof part === 'string' ? part : yield* substitute(part, scope);
    if (piece !== part) countExpansion(scope.context, piece.length + COST_OF_REFERENCE, scope.file);
    text += piece;
  }
  return text;
}

function* substitute({ name, operator, argument }: Exclude<Part, string>, scope: Scope): Steps<string> {
  if (operator === ':') {
    const resolved = scope.resolve && (yield* scope.resolve(name, yield* evaluate(argument, scope)));
    if (resolved !== undefined) return resolved;
    throw new InterpolationError((isHidden) => {
      const shown = nameToShow(name, isHidden);
      return `uses \${${shown}:…}, but there is no such resolver. For a default, write \${${shown}:-…}`;
    });
  }
  const value = scope.variable(name);
  if (value || (value === '' && !operator.startsWith(':'))) return value;
  if (operator.endsWith('?')) {
    const why = yield* evaluate(argument, scope);
    const isPlain = argument.every((part) => typeof part === 'string');
    throw new InterpolationError((isHidden) => {
      const shown = nameToShow(name, isHidden);
      const showsWhy = !isHidden || (isPlain && shown === name);
      return `needs the variable ${shown}, which is ${value === '' ? 'empty' : 'not set'}${why && showsWhy ? `: ${why}` : ''}`;
    });
  }
  if (!operator) scope.onUnset(name);
  return yield* evaluate(argument, scope);
}

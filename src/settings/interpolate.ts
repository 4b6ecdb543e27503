import type { Steps } from '../base/steps';
import { MAX_DEPTH } from '../load/limits';

/** What `${…}` can draw on. */
export interface Scope {
  variable(name: string): string | undefined;
  /** Returns nothing if there is no such resolver. */
  resolve(name: string, argument: string): Steps<string | undefined>;
  onUnset(name: string): void;
}

/** Its message follows a setting's key, and never quotes the value. */
export class InterpolationError extends Error {}

type Part = string | { name: string; operator: string; argument: Part[] };

const MALFORMED =
  'has a "${" that does not start ${NAME}, ${NAME:-default} or ${resolver:argument}. For a plain "$", write "$$"';

export function* interpolate(text: string, scope: Scope): Steps<string> {
  return yield* evaluate(parse(text), scope);
}

/** Text that `interpolate` gives back unchanged. */
export function escapeDollars(text: string): string {
  return text.replace(/\$(?=[${])/g, '$$$$');
}

/** The whole text is parsed before anything is substituted, so what is substituted can never be taken for syntax. */
function parse(text: string): Part[] {
  const open: Part[][] = [[]];
  for (const [token, name, operator = ''] of text.matchAll(
    /\$\$|\$\{(?:([a-z_]\w*)(:?[-?]|:|(?=\})))?|[$}]|[^$}]+/gi,
  )) {
    const parts = open.at(-1) as Part[];
    if (token === '}' && open.length > 1) open.pop();
    else if (!token.startsWith('${')) parts.push(token === '$$' ? '$' : token);
    else if (!name) throw new InterpolationError(MALFORMED);
    else {
      const argument: Part[] = [];
      parts.push({ name, operator, argument });
      open.push(argument);
      if (open.length > MAX_DEPTH) throw new InterpolationError(`nests "\${" more than ${MAX_DEPTH} deep`);
    }
  }
  if (open.length > 1) throw new InterpolationError(MALFORMED);
  return open[0] as Part[];
}

function* evaluate(parts: readonly Part[], scope: Scope): Steps<string> {
  let text = '';
  for (const part of parts) text += typeof part === 'string' ? part : yield* substitute(part, scope);
  return text;
}

function* substitute({ name, operator, argument }: Exclude<Part, string>, scope: Scope): Steps<string> {
  if (operator === ':') {
    const resolved = yield* scope.resolve(name, yield* evaluate(argument, scope));
    if (resolved !== undefined) return resolved;
    throw new InterpolationError(
      `uses \${${name}:…}, but there is no such resolver. For a default, write \${${name}:-…}`,
    );
  }
  const value = scope.variable(name);
  if (value || (value === '' && !operator.startsWith(':'))) return value;
  if (operator.endsWith('?')) {
    const why = yield* evaluate(argument, scope);
    throw new InterpolationError(
      `needs the variable ${name}, which is ${value === '' ? 'empty' : 'not set'}${why && `: ${why}`}`,
    );
  }
  if (!operator) scope.onUnset(name);
  return yield* evaluate(argument, scope);
}

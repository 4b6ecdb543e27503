import path from 'node:path';
import type { Context } from '../base/context';
import type { Resolver } from '../base/settings-types';
import { settled, type Steps } from '../base/steps';
import { codeOf, isString, messageOf } from '../base/values';
import { expandHome, realPathOf } from '../discover/folders';
import { readValue } from '../load/data';
import { interpolate, InterpolationError, namedIn, type Scope } from './interpolate';
import type { Variables } from './layers/flat-layers';
import type { Assignment } from './layers/layer';
import { leavesOf, mapStrings, valueAt } from './tree';

/** Hears what a value needs. */
export interface Needs {
  onUnset: (variable: string) => void;
  /** Gains each variable, file and resolver's argument, in the form of `drawOn`. */
  draws: Set<string>;
}

export type Expand = (assignment: Assignment, needs: Needs) => Steps<unknown>;

/** One name for one source of text, however it is spelt. */
export function drawOn({ name, argument }: { name: string; argument?: string }, from = ''): string {
  if (argument === undefined) return name;
  return `${name}:${name === 'file' ? realPathOf(fileNamed(argument, from)) : argument}`;
}

/** What a value draws on by where it stands and by the names in it, whether or not it is ever expanded. */
export function evidentDraws({ origin, value, expands }: Assignment): Set<string> {
  const { source, name = '', variable } = origin;
  const texts = expands ? textsToExpand(value) : [];
  const draws = new Set(texts.flatMap(namedIn).map((each) => drawOn(each, name)));
  if (source === 'env' || source === 'dotenv') draws.add(variable ?? name);
  // A file in a folder source may hold just this one value.
  if (source === 'custom' && path.isAbsolute(name) && !expands) draws.add(drawOn({ name: 'file', argument: name }));
  return draws;
}

/** Returns a function that substitutes `${…}` throughout a value from a data file. */
export function expander(context: Context, dotenv: Variables): Expand {
  const readFile: Resolver = (argument, from) => {
    const file = fileNamed(argument, from);
    context.trace.filesRead.add(file);
    return readValue(file);
  };
  const resolvers = { file: readFile, ...context.tool.resolvers };

  return function* ({ value, origin: { name: file = '' }, expands }, { onUnset, draws }) {
    const texts = expands ? textsToExpand(value) : [];
    if (texts.length === 0) return value;
    const scope: Scope = {
      onUnset,
      variable: (name) => [process.env[name], dotenv[name]].find(isString),
      *resolve(name, argument) {
        const resolver = valueAt(resolvers, [name]) as Resolver | undefined;
        draws.add(drawOn({ name, argument }, file));
        return resolver && (yield* callResolver(resolver, name, argument, file));
      },
    };
    const results = new Map<string, string>();
    for (const text of new Set(texts)) results.set(text, yield* interpolate(text, scope));
    return mapStrings(value, (text) => results.get(text) ?? text);
  };
}

function* callResolver(resolver: Resolver, name: string, argument: string, file: string): Steps<string> {
  try {
    const text: unknown = yield* settled(resolver(argument, file), `The resolver "${name}"`, file);
    if (isString(text)) return text;
    throw new TypeError(`it must give a string, but gives ${text == null ? 'nothing' : `a ${typeof text}`}`);
  } catch (error) {
    if (codeOf(error) === 'LIFTOFF_ASYNC_REQUIRED') throw error;
    throw new InterpolationError((isHidden) => {
      // An argument other than a path may be the secret itself, and a resolver may quote it.
      const hides = isHidden && argument && name !== 'file';
      return `uses \${${name}:…}, which failed: ${hides ? messageOf(error).replaceAll(argument, '…') : messageOf(error)}`;
    });
  }
}

function textsToExpand(value: unknown): string[] {
  return leavesOf(value)
    .filter(isString)
    .filter((leaf) => leaf.includes('$'));
}

function fileNamed(argument: string, from: string): string {
  return path.resolve(path.dirname(from), expandHome(argument));
}

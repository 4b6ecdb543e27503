import path from 'node:path';
import type { Context } from '../../base/context';
import { settled } from '../../base/settled';
import type { Steps } from '../../base/steps';
import type { Resolver } from '../../base/types/settings';
import { codeOf, isString, messageOf } from '../../base/values';
import { hasDataExtension, readValue } from '../../data/read';
import { mapStrings, textsWith, valueAt } from '../../data/tree';
import { exists, expandHome, realPathOf, statOf } from '../../discover/folders';
import { interpolates } from '../declaring/setting';
import type { Environment } from '../files/dotenv';
import { variableOf, type Assignment } from '../layers/layer';
import { countExpansion } from '../files/budget';
import { InterpolationError } from './error';
import { interpolate, namedIn, type Scope } from './interpolate';
import { lookUp, valueOf, type Needs } from './look-up';

type Expand = (assignment: Assignment, needs: Needs) => Steps<unknown>;

/** An input is a variable, a file or a resolver's argument. This gives it one name, however it is spelt. */
export function nameOfInput({ name, argument }: { name: string; argument?: string }, from = ''): string {
  if (argument === undefined) return name;
  return `${name}:${name === 'file' ? realPathOf(fileNamed(argument, from)) : argument}`;
}

/** The variables, files and resolvers' arguments that a value comes from or names, even if it is never expanded. */
export function inputsNamedBy(
  { origin, value, expands, namesFile, base }: Assignment,
  { dotenvs }: Environment,
): Set<string> {
  const { source, name = '' } = origin;
  const variable = variableOf(origin);
  const texts = expands ? textsWith(value, '$') : [];
  const inputs = new Set(texts.flatMap(namedIn).map((each) => nameOfInput(each, name)));
  if (variable) inputs.add(variable);
  if (namesFile) inputs.add(nameOfInput({ name: 'file', argument: path.resolve(base, expandHome(String(value))) }));
  // A file in a folder source may hold just this one value.
  if (source === 'custom' && path.isAbsolute(name) && !hasDataExtension(name))
    inputs.add(nameOfInput({ name: 'file', argument: name }));
  for (const input of inputs) {
    const definitions = dotenvs.flatMap(({ variables, expanding }) =>
      expanding.has(input) ? (variables[input] ?? []) : [],
    );
    for (const each of definitions.flatMap(namedIn)) inputs.add(nameOfInput(each));
  }
  return inputs;
}

/** Returns a function that substitutes `${…}` throughout a value from a data file. */
export function expander(context: Context, environment: Environment): Expand {
  const readFile: Resolver = (argument, from) => {
    const file = fileNamed(argument, from);
    context.trace.sought.add(file);
    // `explain` lists the files that were read, and a name that leads nowhere may be the secret itself.
    if (exists(file)) context.trace.filesRead.add(file);
    return readValue(file);
  };
  const resolvers = { file: readFile, ...context.tool.resolvers };

  return function* (
    { value: written, origin: { name: file = '', variable }, expands, namesFile, base, setting },
    needs,
  ) {
    const { onUnset, inputs } = needs;
    const dotenv = variable === undefined ? undefined : environment.dotenvs.find((each) => each.path === file);
    const value =
      variable && dotenv && interpolates(setting) ? valueOf(environment, { name: variable, dotenv }, needs) : written;
    if (namesFile) return readNamed(readFile, String(value), base);
    const texts = expands ? textsWith(value, '$') : [];
    if (texts.length === 0) return value;
    const scope: Scope = {
      context,
      file,
      onUnset,
      variable: (name) => lookUp(environment, name, needs),
      *resolve(name, argument) {
        const resolver = valueAt(resolvers, [name]) as Resolver | undefined;
        inputs.add(nameOfInput({ name, argument }, file));
        return resolver && (yield* callResolver(resolver, name, argument, file));
      },
    };
    const results = new Map<string, string>();
    for (const text of texts) {
      const known = results.get(text);
      if (known === undefined) results.set(text, yield* interpolate(text, scope));
      else countExpansion(context, Math.max(0, known.length - text.length), file);
    }
    return mapStrings(value, (text) => results.get(text) ?? text);
  };
}

const READ_FAULTS: Partial<Record<string, string>> = {
  ENOENT: 'does not exist',
  EACCES: 'this user may not read',
};

function readNamed(readFile: Resolver, file: string, base: string): unknown {
  try {
    return readFile(file, path.join(base, 'here'));
  } catch (error) {
    // The variable may hold the secret itself, by mistake, so neither it nor a message with it in is shown.
    const isFolder = statOf(path.resolve(base, expandHome(file)))?.isDirectory();
    const code = String(codeOf(error));
    const reason = isFolder ? 'is a folder' : (READ_FAULTS[code] ?? `cannot be read (${code})`);
    throw new InterpolationError(() => `is to be read from the file that this variable names, which ${reason}`);
  }
}

function* callResolver(resolver: Resolver, name: string, argument: string, file: string): Steps<string> {
  try {
    const text: unknown = yield* settled(resolver(argument, file), `The resolver "${name}"`, file);
    if (isString(text)) return text;
    throw new TypeError(`it must give a string, but gives ${text == null ? 'nothing' : `a ${typeof text}`}`);
  } catch (error) {
    if (codeOf(error) === 'LIFTOFF_ASYNC_REQUIRED') throw error;
    throw new InterpolationError((isHidden, scrub = String) => {
      // An argument other than a path may be the secret itself, and a resolver may quote it.
      const hides = isHidden && argument && name !== 'file';
      const reason = hides ? messageOf(error).replaceAll(argument, '…') : messageOf(error);
      return `uses \${${name}:…}, which failed: ${scrub(reason)}`;
    });
  }
}

function fileNamed(argument: string, from: string): string {
  return path.resolve(path.dirname(from), expandHome(argument));
}

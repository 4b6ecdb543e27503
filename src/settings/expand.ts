import path from 'node:path';
import type { Context } from '../base/context';
import type { Resolver } from '../base/settings-types';
import { settled, type Steps } from '../base/steps';
import { codeOf, isString, messageOf } from '../base/values';
import { expandHome } from '../discover/folders';
import { readValue } from '../load/data';
import { interpolate, InterpolationError } from './interpolate';
import type { Variables } from './layers/flat-layers';
import type { Assignment } from './layers/layer';
import { leavesOf, mapStrings, valueAt } from './tree';

export type Expand = (assignment: Assignment, onUnset: (variable: string) => void) => Steps<unknown>;

/** Returns a function that substitutes `${…}` throughout a value from a data file. */
export function expander(context: Context, dotenv: Variables): Expand {
  const readFile: Resolver = (argument, from) => {
    const file = path.resolve(path.dirname(from), expandHome(argument));
    context.trace.filesRead.add(file);
    return readValue(file);
  };
  const resolvers = { file: readFile, ...context.tool.resolvers };
  const variable = (name: string): string | undefined => [process.env[name], dotenv[name]].find(isString);

  return function* ({ value, origin: { name: file = '' }, expands, setting }, onUnset) {
    const texts = expands ? leavesOf(value).filter((leaf) => isString(leaf) && leaf.includes('$')) : [];
    if (texts.length === 0) return value;
    function* resolve(name: string, argument: string): Steps<string | undefined> {
      const resolver = valueAt(resolvers, [name]) as Resolver | undefined;
      if (!resolver) return undefined;
      try {
        const text: unknown = yield* settled(resolver(argument, file), `The resolver "${name}"`, file);
        if (isString(text)) return text;
        throw new TypeError(`it must give a string, but gives ${text == null ? 'nothing' : `a ${typeof text}`}`);
      } catch (error) {
        if (codeOf(error) === 'LIFTOFF_ASYNC_REQUIRED') throw error;
        // An argument other than a path may be the secret itself, and a resolver may quote it.
        const hides = setting.secret && argument && resolver !== readFile;
        const reason = hides ? messageOf(error).replaceAll(argument, '…') : messageOf(error);
        throw new InterpolationError(`uses \${${name}:…}, which failed: ${reason}`);
      }
    }
    const results = new Map<string, string>();
    for (const text of new Set(texts as string[]))
      results.set(text, yield* interpolate(text, { variable, resolve, onUnset }));
    return mapStrings(value, (text) => results.get(text) ?? text);
  };
}

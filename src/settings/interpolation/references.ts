// Most values refer to nothing, and so need no interpolation to be loaded.
import type { Context } from '../../base/context';
import { onDemand } from '../../base/node/on-demand';
import type { Steps } from '../../base/steps';
import { isString } from '../../base/values';
import { FORMATS } from '../../data/formats/table';
import { checkMemory } from '../../data/memory';
import { textsWith } from '../../data/tree';
import type { Environment } from '../files/dotenv';
import { variableOf, type Assignment } from '../layers/layer';
import type { Needs } from './look-up';

const expandModule = onDemand(() => import('./expand'));

export interface References {
  /** The variables, files and resolvers' arguments that a value comes from or names, even if it is never expanded. */
  inputsOf(assignment: Assignment): Set<string>;
  expand(assignment: Assignment, needs: Omit<Needs, 'context'>): Steps<unknown>;
}

export function referencesIn(context: Context, environment: Environment): References {
  const refers = (assignment: Assignment): boolean => {
    const { origin, value, expands, namesFile } = assignment;
    if (namesFile || origin.source === 'custom') return true;
    const variable = variableOf(origin);
    if (variable) return environment.dotenvs.some(({ expanding }) => expanding.has(variable));
    return Boolean(expands) && textsWith(value, '$').length > 0;
  };
  return {
    inputsOf(assignment) {
      if (refers(assignment)) return expandModule().inputsNamedBy(assignment, environment);
      const variable = variableOf(assignment.origin);
      return new Set(variable ? [variable] : []);
    },
    *expand(assignment, needs) {
      if (!refers(assignment)) return assignment.value;
      const { setting, origin } = assignment;
      const value = yield* expandModule().expander(context, environment)(assignment, { ...needs, context });
      // This text is about to be parsed, and was not part of its file when that was measured.
      const isParsed = isString(value) && (setting.list || setting.type === 'object');
      if (isParsed) checkMemory(value, origin.name ?? '', FORMATS.json.cost);
      return value;
    },
  };
}

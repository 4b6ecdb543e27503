import type { Context } from '../base/context';
import { LiftoffError } from '../base/liftoff-error';
import { onDemand } from '../base/node/on-demand';
import { InterpolationError } from './interpolation/error';
import type { Environment } from './files/dotenv';

const lookUpModule = onDemand(() => import('./interpolation/look-up'));

export function profilesOf(context: Context, variable: string, environment: Environment): readonly string[] {
  for (const name of [variable, 'NODE_ENV']) {
    const names = environment.process[name] || fromDotenv(context, environment, name);
    if (names) return profilesIn(names);
  }
  return profilesIn('');
}

/** An empty variable of the process does not hide the one in .env. */
function fromDotenv(context: Context, environment: Environment, name: string): string | undefined {
  const dotenv = environment.dotenvs.findLast(({ variables }) => variables[name] !== undefined);
  if (!dotenv?.expanding.has(name)) return dotenv?.variables[name];
  try {
    return lookUpModule().valueOf(
      environment,
      { name, dotenv },
      { context, onUnset: () => undefined, inputs: new Set() },
    );
  } catch (error) {
    if (!(error instanceof InterpolationError)) throw error;
    throw new LiftoffError('LIFTOFF_SYNTAX', `${dotenv.path}: ${name} ${error.message}`, { path: dotenv.path });
  }
}

export function profilesIn(names: string): readonly string[] {
  return Object.freeze([...new Set(names.split(',').map((name) => name.trim()))].filter(Boolean));
}

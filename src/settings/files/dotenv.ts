// The process's variables, and those of the project's .env files, which stay out of `process.env`.
import path from 'node:path';
import type { Context } from '../../base/context';
import { onDemand } from '../../base/node/on-demand';
import type { Variables } from '../../base/types/options';
import { readText } from '../../data/text';
import { statOf } from '../../discover/folders';
import { isTrusted } from '../../discover/trust';
import { loadError } from '../../load/errors/load-error';

const pipeModule = onDemand(() => import('../../data/pipe'));
const dotenvModule = onDemand(() => import('../../data/formats/dotenv'));

export interface Dotenv {
  path: string;
  variables: Variables;
  /** The variables in which `${…}` is substituted. */
  expanding: ReadonlySet<string>;
  /** The names on lines that set nothing. */
  unread: readonly string[];
}

export interface Environment {
  process: Variables;
  /** Lowest first. */
  dotenvs: readonly Dotenv[];
}

/** The files that are read before the profiles are known, since they may name them. */
export function readBaseDotenvs(context: Context, root: string, start: string): Dotenv[] {
  const { dotenv = true } = context.tool;
  if (!dotenv) return [];
  return readDotenvs(context, dotenv === 'cascade' ? ['.env', '.env.local'] : ['.env'], root, start);
}

export function readProfileDotenvs(
  context: Context,
  profiles: readonly string[],
  root: string,
  start: string,
): Dotenv[] {
  if (context.tool.dotenv !== 'cascade') return [];
  const usable = profiles.filter((profile) => profile !== 'local' && path.basename(profile) === profile);
  return readDotenvs(
    context,
    usable.flatMap((profile) => [`.env.${profile}`, `.env.${profile}.local`]),
    root,
    start,
  );
}

function readDotenvs(context: Context, names: readonly string[], root: string, start: string): Dotenv[] {
  return names.flatMap((name) => {
    const file = path.join(root, name);
    context.trace.sought.add(file);
    const stats = statOf(file);
    // Python's virtual environments are often folders of this name. Password managers mount it as a pipe.
    const isReadable = stats?.isFile() || stats?.isFIFO();
    if (!isReadable || (root !== start && !isTrusted(context, root, file))) return [];
    context.trace.filesRead.add(file);
    const known = context.recalled.get(file)?.value as Dotenv | undefined;
    const dotenv = known ?? parse(file, stats?.isFIFO() ?? false, context.tool.dotenv === 'cascade');
    context.recalled.set(file, { value: dotenv });
    return dotenv;
  });
}

function parse(file: string, isPipe: boolean, expands: boolean): Dotenv {
  try {
    const text = isPipe ? pipeModule().readPipe(file) : readText(file);
    const variables = dotenvModule().parseDotenv(text, file);
    // As in a shell, single quotes keep a value as it is.
    const names = expands ? Object.keys(variables).filter((name) => variables[name]?.includes('$')) : [];
    const expanding = new Set(names.filter((name) => !text.includes(`'${variables[name]}'`)));
    return { path: file, variables, expanding, unread: dotenvModule().unreadNames(text, variables) };
  } catch (cause) {
    throw loadError(file, cause);
  }
}

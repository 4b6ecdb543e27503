import { createPathsMatcher, parseTsconfig, type TsConfigJson } from 'get-tsconfig';
import { LiftoffError } from '../../liftoff-error';
import { messageOf } from '../../values';

export interface Tsconfig {
  options: TsConfigJson.CompilerOptions;
  /** The paths that a bare import may stand for. */
  matchPaths: ((specifier: string) => string[]) | null;
}

const tsconfigs = new Map<string, Tsconfig>();

export function readTsconfig(file: string): Tsconfig {
  const known = tsconfigs.get(file);
  if (known) return known;
  try {
    const config = parseTsconfig(file);
    const tsconfig = { options: config.compilerOptions ?? {}, matchPaths: createPathsMatcher({ path: file, config }) };
    tsconfigs.set(file, tsconfig);
    return tsconfig;
  } catch (cause) {
    throw new LiftoffError('LIFTOFF_CONFIG_LOAD', `${file} cannot be used: ${messageOf(cause)}`, { path: file, cause });
  }
}

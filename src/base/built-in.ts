import path from 'node:path';
import { IS_NODE } from './node/runtime';

export type Format = 'json' | 'json5' | 'yaml' | 'toml' | 'ini';

export const DATA_FORMATS: Readonly<Record<string, Format>> = {
  '.json': 'json',
  '.jsonc': 'json',
  '.json5': 'json5',
  '.yaml': 'yaml',
  '.yml': 'yaml',
  '.toml': 'toml',
  '.ini': 'ini',
};

export const TYPESCRIPT_EXTENSIONS: readonly string[] = ['.ts', '.mts', '.cts', '.tsx'];

/** The extensions that load with nothing installed. */
export const BUILT_IN_EXTENSIONS: readonly string[] = [
  '.js',
  '.mjs',
  '.cjs',
  ...TYPESCRIPT_EXTENSIONS,
  ...Object.keys(DATA_FORMATS),
];

export function extensionOf(file: string): string {
  return path.extname(file).toLowerCase();
}

export function isTypeScript(file: string): boolean {
  return TYPESCRIPT_EXTENSIONS.includes(extensionOf(file));
}

/** Bun and Deno load TypeScript themselves. */
export function isOursToLoad(file: string): boolean {
  return IS_NODE && isTypeScript(file);
}

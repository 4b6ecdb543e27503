import type { Search } from '../context';
import type { Origin } from './settings';

export interface Loaded {
  name: string;
  error?: string;
}

export interface Shown {
  value: unknown;
  origin: Origin | undefined;
  isInvalid?: true;
}

/** The form of `--explain=json`. */
export interface Explanation {
  cwd: string;
  root: string | null;
  configPath: string | null;
  searches: (Omit<Search, 'found'> & { found: string | null })[];
  files: string[];
  localModule: { path: string; version: string | null } | null;
  profiles: readonly string[];
  loaders: Loaded[];
  preloads: Loaded[];
  nodeFlags: string[];
  settings: Record<string, Shown & { overrode: Shown[] }>;
  warnings: string[];
  error: { code: unknown; message: string } | null;
}

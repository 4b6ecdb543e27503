import fined from 'fined';
import type { PathSpec } from '../base/types/options';

/** The path that a spec means with one extension, if something is there. */
export function find(spec: PathSpec, extension: string): string | undefined {
  return fined({ ...spec, extensions: [extension] })?.path;
}

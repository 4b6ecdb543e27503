import * as lazy from '../lazy';
import type { Extensions } from '../types';
import { DATA_FORMATS } from './built-in';
import { toTable } from './extensions';

export const ALL_EXTENSIONS: Extensions = {
  ...lazy.interpret().extensions,
  '.mts': null,
  // interpret names loaders for some of these. One that happens to be installed would know nothing of encodings.
  ...toTable(Object.keys(DATA_FORMATS)),
};

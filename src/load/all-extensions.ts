import { DATA_FORMATS } from '../base/built-in';
import { toTable } from '../base/extensions';
import { onDemand } from '../base/on-demand';
import type { Extensions } from '../base/types';

const interpretModule = onDemand<{ extensions: Extensions }>(() => require('interpret'));

export const ALL_EXTENSIONS: Extensions = {
  ...interpretModule().extensions,
  '.mts': null,
  // interpret names loaders for some of these. One that happens to be installed would know nothing of encodings.
  ...toTable(Object.keys(DATA_FORMATS)),
};

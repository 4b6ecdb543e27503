import { DATA_FORMATS } from '../base/built-in';
import { toTable } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import type { Extensions } from '../base/types/options';

const interpretModule = onDemand<{ extensions: Extensions }>(() => require('interpret'));

export const ALL_EXTENSIONS: Extensions = {
  ...interpretsTable(),
  '.mts': null,
  // interpret names loaders for some of these. One that happens to be installed would know nothing of encodings.
  ...toTable(Object.keys(DATA_FORMATS)),
};

/** interpret reads `__dirname` as it loads, and a tool that was bundled into an ES module has none. */
function interpretsTable(): Extensions {
  if (typeof __dirname === 'string') return interpretModule().extensions;
  Reflect.set(globalThis, '__dirname', '');
  try {
    return interpretModule().extensions;
  } finally {
    Reflect.deleteProperty(globalThis, '__dirname');
  }
}

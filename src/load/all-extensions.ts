import { toTable } from '../base/extensions';
import { onDemand } from '../base/node/on-demand';
import type { Extensions } from '../base/types/options';
import { DATA_EXTENSIONS } from '../data/formats/table';

const interpretModule = onDemand<{ extensions: Extensions }>(() => import('interpret'));

export function allExtensions(): Extensions {
  // interpret names loaders for some data formats. One that happens to be installed would know nothing of encodings.
  return { ...interpretsTable(), '.mts': null, ...toTable(DATA_EXTENSIONS) };
}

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

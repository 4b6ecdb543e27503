// What the package exports. public-types.ts has its types.
import { deferred } from './base/deferred';
import { LiftoffError } from './base/liftoff-error';
import { onDemand } from './base/node/on-demand';
import { Liftoff as Launcher } from './legacy/adapter';
import { allowCallWithoutNew } from './legacy/call-without-new';

const allExtensionsModule = onDemand<typeof import('./load/all-extensions')>(() => require('./load/all-extensions'));

const Liftoff = allowCallWithoutNew(Launcher);
const extensions = deferred(() => allExtensionsModule().allExtensions());

export = Object.assign(Liftoff, { extensions, Liftoff, LiftoffError });

// What the running Node can do, found by trying it. Asking the product would let a wrong fact turn off its own test.
import { execFileSync } from 'node:child_process';
import Module from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const SEES_CACHE = pathToFileURL(path.join(import.meta.dirname, 'sees-cache.cjs')).href;
const PROBE = `require('node:module').registerHooks({ load: (url, context, next) => next(url, context) });
  import('${SEES_CACHE}').then((all) => console.log(all.default));`;

export const HAS_SYNC_HOOKS = 'registerHooks' in Module;

/** Whether imported CommonJS keeps `require.cache` under `registerHooks`. */
export const HAS_SOUND_SYNC_HOOKS =
  HAS_SYNC_HOOKS && execFileSync(process.execPath, ['-e', PROBE], { encoding: 'utf8' }).trim() === 'object';

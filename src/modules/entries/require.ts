// The door for `require`: our entries in `require.extensions`.
import fs from 'node:fs';
import { extensionOf, isTypeScript } from '../../base/extensions';
import { compileInto, handlers, type Handler } from '../../base/node/require';
import { isModuleByName } from '../native/lookups';
import { loads } from '../graph/table';
import { hasRunInNode } from '../native/probe';
import { isScript } from '../graph/ownership';
import { route } from '../route/route';
import { requireThroughHooks, requireWith } from '../neighbours/require-hooks';
import { runCompiled } from './run';

/** `previous` is the handler that was there. The one for `.js` also gets each file of an unknown extension. */
export function handlerOver(extension: string, previous: Handler | undefined, isTsx: boolean): Handler {
  const next = (host: NodeJS.Module, file: string): unknown => (previous ?? handlers['.js'])?.(host, file);
  return (host, file) => {
    // The handler for `.ts` has routed this file already, and has passed it on to this one.
    if (isTypeScript(file) && !isTypeScript(`a${extension}`) && handlers[extensionOf(file)]) return next(host, file);
    const load = loads.rowOf(file, (host as { suffix?: string }).suffix);
    // A hook such as Babel's must get a reloaded file as it did the first time, so we look only at what that leaves.
    const isReloaded = isScript(file) && !load.isUnderTypeScript && load.config?.freshFrom !== undefined;
    // One that was installed after ours has wrapped `_compile` already, and has the last word.
    if (isReloaded && Object.hasOwn(host, '_compile') && !isModuleByName(file)) return next(host, file);
    const answer = route(load, { way: 'require', host, isLookingAhead: isReloaded });
    const { runner } = answer;
    if (runner === 'loader' || isReloaded) return requireWith(next, host, load, runner);
    if (runner !== 'node') return requireThroughHooks(host, load) || runCompiled(host, load, answer);
    // Another loader would turn an ES module into CommonJS, and so into a second instance with other rules.
    const isNodesModule = isTypeScript(file) ? hasRunInNode(file) : isTsx && isScript(file) && isModuleByName(file);
    return isNodesModule ? compileInto(host, fs.readFileSync(file, 'utf8'), file, 'module') : next(host, file);
  };
}

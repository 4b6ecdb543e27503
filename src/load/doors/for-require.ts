// The door for `require`: our entries in `require.extensions`.
import fs from 'node:fs';
import { extensionOf, isTypeScript } from '../../base/extensions';
import { compileInto, handlers, type Handler } from '../../base/node/require';
import { isModuleByName } from '../../typescript/lookups';
import { loads } from '../../typescript/running/loads';
import { route } from '../../typescript/running/router';
import { requireThroughHooks, requireWith } from './other-loaders';
import { runCompiled } from './run-compiled';

/** `previous` is the handler that was there. The one for `.js` also gets each file of an unknown extension. */
export function handlerOver(extension: string, previous: Handler | undefined, isTsx: boolean): Handler {
  const next = (host: NodeJS.Module, file: string): unknown => (previous ?? handlers['.js'])?.(host, file);
  return (host, file) => {
    // A handler for TypeScript has had its say, and passes the file on.
    if (isTypeScript(file) && !isTypeScript(`a${extension}`) && handlers[extensionOf(file)]) return next(host, file);
    const load = loads.rowOf(file, (host as { suffix?: string }).suffix);
    const { runner } = route(load, { way: 'require', host });
    if (runner === 'loader') return requireWith(next, host, load);
    if (runner !== 'node') return requireThroughHooks(host, load) || runCompiled(host, load, runner);
    // tsx would turn an ES module into CommonJS, and so into a second instance with other rules.
    const isKeptFromTsx = isTsx && ['.js', '.mjs'].includes(extensionOf(file)) && isModuleByName(file);
    return isKeptFromTsx ? compileInto(host, fs.readFileSync(file, 'utf8'), file, 'module') : next(host, file);
  };
}

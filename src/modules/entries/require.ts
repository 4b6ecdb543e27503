// The entry for `require`: our handlers in `require.extensions`.
import path from 'node:path';
import { isTypeScript, TYPESCRIPT_EXTENSIONS } from '../../base/extensions';
import { handlers, type Handler } from '../../base/node/require';
import { rowOf } from '../graph/table';
import { rowsOfModules } from '../imports/require-hook';
import { decide } from '../route/decide';
import { runtime } from '../runtimes/runtime';
import { run } from './run';

/** `previous` is the handler that was there. The one for `.js` also gets each file of an unknown extension. */
export function handlerOver(extension: string, previous: Handler | undefined): Handler {
  const next: Handler =
    previous ?? ((cjsModule, file) => (handlers['.js'] ?? runtime.runAsJavaScript)(cjsModule, file));
  return (cjsModule, file) => {
    // A handler for TypeScript has had this file already, and has passed it on to this one.
    const isPassedOn = !TYPESCRIPT_EXTENSIONS.includes(extension) && isTypeScript(file) && handlers[path.extname(file)];
    if (isPassedOn) return next(cjsModule, file);
    const row = rowsOfModules.get(cjsModule) ?? rowOf(file);
    return run(row, decide(row, 'require', cjsModule), cjsModule, next);
  };
}

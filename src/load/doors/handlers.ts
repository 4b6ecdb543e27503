// Our entries in `require.extensions`, which decide for each file who loads it.
// tsx's hook would turn an ES module into CommonJS, and so into a second instance with other rules. It never gets one.
import fs from 'node:fs';
import { extensionOf, isTypeScript } from '../../base/extensions';
import { LACKS_YARNS_HOOKS } from '../../base/node/releases';
import { compileInto, handlers, type Handler } from '../../base/node/require';
import { isInPackages } from '../../discover/packages';
import { registry } from '../../typescript/linking/registry';
import { isModuleByName } from '../../typescript/lookups';
import { ownership } from '../../typescript/ownership';
import { needsCompiling } from '../../typescript/resolving/helpers';
import { requireTypeScript } from './for-require';
import { requireThroughHooks, requireWith } from './other-loaders';

export function typeScriptHandlerOver(previous: Handler | undefined, isTsx: boolean): Handler {
  const handler: Handler = (module, file) => {
    if (registry.moduleOf(file)) return requireTypeScript(module, file);
    const isKeptFromTsx = isTsx && (isModuleByName(file) || resolvesAsModule(file));
    if (previous && !previous.isBuiltIn && !isKeptFromTsx) {
      const isServed = !isInPackages(file) && requireWith(previous, module, file);
      return isServed ? undefined : requireTypeScript(module, file);
    }
    if (!isKeptFromTsx && ownership.isLeftToNode(file)) return (previous ?? handlers['.js'])?.(module, file);
    return requireThroughHooks(module, file) ? undefined : requireTypeScript(module, file);
  };
  handler.isBuiltIn = true;
  return handler;
}

/** In a package with no "type" Node runs such a file as an ES module, and tsx has no `resolve` to give it. */
function resolvesAsModule(file: string): boolean {
  return fs.readFileSync(file).includes('import.meta.resolve');
}

/** Takes the JavaScript under a config that Node could not load. A file of any unknown extension comes here too. */
export function helperHandlerOver(previous: Handler, isTsx: boolean): Handler {
  return (module, file) => {
    const isKeptFromTsx = isTsx && ['.js', '.mjs'].includes(extensionOf(file)) && isModuleByName(file);
    if (isKeptFromTsx) ownership.claim(file);
    // Without Yarn's hooks, Node could not find what the ES modules of a package import either.
    const isUnderConfig = LACKS_YARNS_HOOKS ? ownership.isClaimed(file) : ownership.isHelper(file);
    if (isUnderConfig && !isTypeScript(file) && needsCompiling(file, file)) return requireTypeScript(module, file);
    return isKeptFromTsx ? compileInto(module, fs.readFileSync(file, 'utf8'), file, 'module') : previous(module, file);
  };
}

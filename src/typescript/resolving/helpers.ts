// The project's JavaScript under a TypeScript config. Node loads it wherever Node can, so that the tool shares it.
import { extensionOf, isTypeScript } from '../../base/extensions';
import { onDemand } from '../../base/node/on-demand';
import { LACKS_YARNS_HOOKS } from '../../base/node/releases';
import { hasForeignHandler } from '../../base/node/require';
import { isModule as isModuleToNode } from '../../discover/module-kind';
import { isInPackages, isPathRequest } from '../../discover/packages';
import { compiledOf } from '../compiled';
import { isModuleByName, remembered } from '../lookups';
import { ownership } from '../ownership';
import { resolveAsNode, resolveImport } from './import';

const scanModule = onDemand<typeof import('./scan-imports')>(() => require('./scan-imports'));

const scanOf = remembered((file) => scanModule().scan(file));

function isProjectScript(file: string): boolean {
  return ['.js', '.mjs', '.cjs'].includes(extensionOf(file)) && !isInPackages(file);
}

/** Whether we have to compile a file that a config leads to. */
export function needsCompiling(file: string, importer: string): boolean {
  if (isTypeScript(file)) return !ownership.isLeftToNode(file, importer);
  if (extensionOf(file) === '.jsx') return !hasForeignHandler('.jsx');
  if (isProjectScript(file)) return isBeyondNode(file, importer);
  return LACKS_YARNS_HOOKS && ['.js', '.mjs'].includes(extensionOf(file)) && isModuleByName(file);
}

/** Whether the file, or JavaScript that it imports, has an import that Node would fail on or load a second time. */
function isBeyondNode(start: string, importer: string): boolean {
  const files = new Set([start]);
  for (const file of files) {
    const { targets, needsOurRules } = importsOf(file);
    if (needsOurRules) return true;
    if (targets.some((target) => !isProjectScript(target) && needsCompiling(target, importer))) return true;
    for (const target of targets.filter(isProjectScript)) files.add(target);
  }
  return false;
}

const importsOf = remembered((file) => {
  const { isModule, imports } = scanOf(file);
  const targets: string[] = [];
  let needsOurRules = ownership.isTakenFromNode(file) && isModuleToNode(file);
  for (const { specifier, isStatic } of imports) {
    if (specifier === undefined) continue;
    const { file: target, error } = resolveImport(specifier, file);
    // Our linker reports a missing import before anything runs.
    needsOurRules ||= error ? isStatic : target !== resolveAsNode(specifier, file).file;
    // CommonJS can only `import()` a file, and the import hooks serve that.
    if (!target || !isModule) continue;
    targets.push(target);
    needsOurRules ||= LACKS_YARNS_HOOKS && !isPathRequest(specifier);
  }
  return { targets, needsOurRules };
});

/** False only for an ES module of the project that surely lacks the name. */
export function helperMayExport(file: string, name: string): boolean {
  if (!isProjectScript(file) || !scanOf(file).isModule || scanOf(file).exports.includes(name)) return true;
  const { exports, reexports, stars } = compiledOf(file);
  return stars.length > 0 || [...exports, ...reexports].some(({ as }) => as === name);
}

// Serves TypeScript, and the JavaScript that needs its rules, to Node's `import()`.
import Module from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { extensionOf, isTypeScript } from '../../base/extensions';
import { needsImport, nodeRequire } from '../../base/node/require';
import { compiledOf } from '../../typescript/compiled';
import { exportsOf, foreignStarsOf, namespaceOf } from '../../typescript/linking/bindings';
import { evaluateAsync, evaluateSync } from '../../typescript/linking/evaluate';
import { graphOf, type Dependency, type EsModule } from '../../typescript/linking/graph';
import { link, relink } from '../../typescript/linking/link';
import { registry } from '../../typescript/linking/registry';
import { isModuleByName } from '../../typescript/lookups';
import { ownership } from '../../typescript/ownership';
import { needsCompiling } from '../../typescript/resolving/helpers';
import { facadeSource, reExporting } from '../hooks/facade';
import type { Request } from '../hooks/import-rules';

export function sourceForImport({ url, parentUrl }: Request): string | undefined {
  const file = fileURLToPath(url);
  const importer = parentUrl?.startsWith('file:') ? fileURLToPath(parentUrl) : '';
  const { search, hash } = new URL(url);
  const suffix = search + hash;
  const known = registry.moduleOf(file, suffix);
  if (known) return facadeOf(known);
  if (!isTypeScript(file) && !ownership.isUnderConfig(file, importer)) return undefined;
  if (!needsCompiling(file, importer)) return undefined;
  ownership.claim(file);
  const isCached = !suffix && nodeRequire.cache[file]?.loaded;
  if (isCached || !isModuleByName(file) || compiledOf(file).format === 'commonjs') {
    try {
      return reExporting(nodeRequire(file), registry.copiers);
    } catch (error) {
      if (!needsImport(error) || compiledOf(file).format === 'commonjs') throw error;
    }
  }
  return facadeOf(registry.moduleOf(file, suffix) ?? link(file, compiledOf(file), suffix));
}

function facadeOf(module: EsModule): string {
  // Node wants the names before anything runs, and only running tells those behind `export * from 'a-package'`.
  if (foreignStarsOf(module).some(({ loaded }) => !loaded)) runUnlessAsync(module);
  const unknown = foreignStarsOf(module).filter(({ loaded }) => !loaded);
  const stars = unknown.map(({ file, url }) => (file ? pathToFileURL(file).href : (url as string)));
  const isAsync = module.state !== 'done' && [...graphOf(module)].some(mayWait);
  const result = (): { exports: Record<string, unknown> } => ({ exports: namespaceOf(module) });
  const run = (): ReturnType<typeof result> | Promise<ReturnType<typeof result>> => {
    if (isAsync) return evaluateAsync(module, relink).then(result);
    if (module.state !== 'done') evaluateSync(module);
    return result();
  };
  return facadeSource({
    names: [...exportsOf(module).getters.keys()],
    stars,
    isAsync,
    run,
    copiers: registry.copiers,
  });
}

function runUnlessAsync(module: EsModule): void {
  try {
    evaluateSync(module);
  } catch (error) {
    if (!needsImport(error)) throw error;
  }
}

/** A facade that awaits cannot be reached through `require`, so it awaits only where it might have to. */
function mayWait({ compiled, dependencies }: EsModule): boolean {
  const isSurelySync = (each: Dependency): boolean =>
    each.isOurs || Module.isBuiltin(each.specifier) || ['.json', '.cjs'].includes(extensionOf(each.file ?? ''));
  return compiled.hasTopLevelAwait || !dependencies.every(isSurelySync);
}

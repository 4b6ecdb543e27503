import { nodeRequire } from '../base/node-require';
import type { Steps } from '../base/steps';
import { noteDependencies } from './dependencies';
import { importOrRefuse, isJavaScriptModule } from './importing';

/** Makes `require` forget a config and its own files. It cannot forget an ES module, which is run here into `results`. */
export function* startAfresh(file: string, real: string, results: Map<string, unknown>): Steps<void> {
  const files = new Set([real]);
  noteDependencies(nodeRequire.cache[real], files);
  for (const each of files) delete nodeRequire.cache[each];
  if (isJavaScriptModule(real)) results.set(real, yield* importOrRefuse(file, real, true));
  else results.delete(real);
}

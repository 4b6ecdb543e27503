// Follows static imports without running anything, to learn whether a file must wait for top-level await.
import { compiledIfPossible } from '../imports/compiled';
import { rememberedValue } from '../../base/remembered';
import { follow, hasOtherType, wayOf } from '../imports/follow';
import { linkedModuleOf, moduleCache, type Load, type Way } from '../graph/table';
import { isNativeModule, readinessOf } from '../native/probe';

export interface Outlook {
  /** The files that are compiled, by us or by another loader. */
  compiled: Set<Load>;
  hasTopLevelAwait: boolean;
  /** The ES modules that Node links, with the attributes of their import. */
  native: Map<Load, Record<string, string> | undefined>;
}

/** Files that have been found not to wait, so that each file of a graph does not walk it again. */
const cleared = rememberedValue(() => new WeakSet<Load>());

/** A file that is missing or broken is passed over here, and reported when its turn comes. */
export function lookAhead(root: Load, isCompiled: (load: Load, way: Way) => boolean): Outlook {
  const outlook: Outlook = { compiled: new Set([root]), hasTopLevelAwait: false, native: new Map() };
  for (const load of outlook.compiled) {
    const linked = linkedModuleOf(load);
    const hasRunAsCommonJs = !linked && moduleCache[load.file + load.suffix]?.loaded;
    if (hasRunAsCommonJs || cleared().has(load)) continue;
    const compiled = linked?.compiled ?? compiledIfPossible(load);
    if (!compiled) continue;
    outlook.hasTopLevelAwait ||= compiled.hasTopLevelAwait;
    for (const { specifier, attributes } of compiled.requests) {
      const way = wayOf({ specifier, attributes }, compiled.format);
      const { target } = follow(load, specifier, way);
      if (!target) continue;
      if (!hasOtherType(attributes) && isCompiled(target, way)) outlook.compiled.add(target);
      else if (hasOtherType(attributes) || isNativeModule(target, way)) outlook.native.set(target, attributes);
    }
  }
  return outlook;
}

export function mustWait({ compiled, hasTopLevelAwait, native }: Outlook): boolean {
  if (hasTopLevelAwait) return true;
  const answers = Array.from(native, ([load, attributes]) => readinessOf(load, attributes));
  if (answers.every((answer) => answer === 'ready')) for (const load of compiled) cleared().add(load);
  return answers.includes('waits');
}

// Who runs a file, and why. Each door asks here, before any of the file runs.
import { debuglog } from 'node:util';
import { extensionOf, isTypeScript } from '../../base/extensions';
import { hasForeignHandler } from '../../base/node/require';
import { isInPackages } from '../../discover/packages';
import { compiledIfPossible, compiledOf } from '../imports/compiled';
import { isModuleByName } from '../native/lookups';
import type { Compiled } from '../../typescript/types';
import { isBeyondNode } from './javascript';
import { linkedModuleOf, loads, moduleCache, type Load, type Runner, type Way } from '../graph/table';
import { lookAhead, mustWait, type Outlook } from './waiting';
import { hasRunInNode } from '../native/probe';
import { isInMainProject, isLeftToNode, isScript } from '../graph/ownership';

export interface Route {
  runner: Runner;
  why: string;
  /** For a file of ours that has yet to start. */
  compiled?: Compiled;
}

export interface Asker {
  way: Way;
  /** The module that `require` has just made for the file. */
  host?: NodeJS.Module;
  /** Set to learn only whether the file is ours, while we look at what another file imports. */
  isLookingAhead?: boolean;
}

const log = debuglog('liftoff');

/** The first rule that fits decides. A loader given to node comes before them all, since Node asks its hooks itself. */
function decide(load: Load, asker: Asker): Route {
  const { file, suffix } = load;
  const cached = moduleCache[file + suffix];
  if (linkedModuleOf(load)) return { runner: 'linker', why: 'it is linked already' };
  if (load.runner === 'node') return { runner: 'node', why: 'Node has begun to import it' };
  if (cached && cached !== asker.host) return { runner: load.runner ?? 'node', why: 'require has it already' };

  const isNewToUs = !suffix && !load.runner && !load.isStaleInNode;
  const hasRun: Route = { runner: 'node', why: 'Node has run it already' };
  const isOurs = (each: Load): boolean => route(each, { way: 'import', isLookingAhead: true }).runner !== 'node';
  if (isTypeScript(file)) {
    if (isNewToUs && hasRunInNode(file)) return hasRun;
    if (suitsOtherLoader(load, asker)) return { runner: 'loader', why: 'the project has a loader of its own' };
    if (isLeftToNode(load)) return { runner: 'node', why: 'Node strips types, and it is no part of a config' };
  } else if (extensionOf(file) === '.jsx') {
    if (hasForeignHandler('.jsx')) return { runner: 'node', why: 'a require hook serves JSX' };
  } else {
    load.isUnderTypeScript ||= asker.way === 'import' && isInMainProject(file);
    if (!isScript(file) || !isBeyondNode(load, isOurs)) return { runner: 'node', why: 'Node can run it as it is' };
    if (isNewToUs && hasRunInNode(file)) return hasRun;
  }

  load.isUnderTypeScript ||= isTypeScript(file);
  // One who looks ahead asks only whether the file is ours, so it is not compiled to learn its true format.
  return asker.isLookingAhead ? { runner: 'commonjs', why: 'we compile it' } : ownRoute(load);
}

/** For a file that we compile. */
export function ownRoute(load: Load): Route {
  const compiled = compiledOf(load);
  if (compiled.format === 'module') return { runner: 'linker', why: 'it is an ES module', compiled };
  const promoted = mustWait(outlookOf(load)) ? compiledOf(load, 'module') : compiled;
  if (promoted.format === 'module') return { runner: 'linker', why: 'it imports top-level await', compiled: promoted };
  return { runner: 'commonjs', why: 'it is CommonJS', compiled };
}

export function route(load: Load, asker: Asker): Route {
  const answer = decide(load, asker);
  // Node's `import()` must be ready for TypeScript before such code runs.
  if (answer.runner === 'node' && load.isUnderTypeScript && isScript(load.file))
    load.config?.expectImports?.(load.file);
  if (!asker.isLookingAhead) log('%s: %s, as %s', load.file, answer.runner, answer.why);
  return answer;
}

/** What the static imports of a file lead to. */
export function outlookOf(load: Load): Outlook {
  return lookAhead(load, (each, way) => route(each, { way, isLookingAhead: true }).runner !== 'node');
}

/** Another loader's require hook can make only CommonJS of a file. */
function suitsOtherLoader(load: Load, { way, isLookingAhead }: Asker): boolean {
  const loader = loads.loaders.get(extensionOf(load.file));
  if (!loader || load.suffix || isInPackages(load.file)) return false;
  // With tsx that would be a second instance with other rules, and one with no `import.meta.resolve`.
  if (isModuleByName(load.file) && (way === 'import' || loader === 'tsx')) return false;
  if (loader === 'tsx' && compiledIfPossible(load)?.usesMetaResolve) return false;
  return isLookingAhead === true || !mustWait(outlookOf(load));
}

// The files of dist/ besides index.js. Opening a file costs as much as compiling several modules, so modules that are
// used together share one. A module that src/ loads on demand, and that is not named here, gets a file of its own.
import fs from 'node:fs';
import path from 'node:path';
import { importsOnDemand } from './on-demand.mjs';
import { BLANKER_PATH, compilerFiles, usedNames } from './trim-typescript.mjs';

const SOURCE = path.join(import.meta.dirname, '../src');

/**
 * `modules` are loaded on demand, and whatever they import goes with them. A chunk that common launches load also has
 * `needs`: all the chunks that it loads in turn. It gets the first pick of shared modules after those, and the build
 * fails if it comes to need another.
 */
const SHARED = {
  config: {
    modules: ['config/configs', 'base/node/require'],
    needs: [],
  },
  data: {
    modules: [
      'load/data-kind',
      'load/one-file',
      'config/package-key',
      'base/node/standard-folders',
      'base/short-name',
      'discover/module-kind',
      'discover/dependencies',
    ],
    needs: ['config'],
  },
  graph: { modules: ['load/script'], needs: ['config', 'data'] },
  search: {
    modules: ['config/explorer/search-config', 'config/explorer/explorer'],
    needs: ['config', 'data', 'graph'],
  },
  settings: {
    modules: ['settings/resolve', 'settings/declaring/declaration', 'cli/run'],
    needs: ['config', 'data'],
  },
  resolver: { modules: ['discover/modules', 'discover/glob-config', 'discover/plug-and-play'], needs: [] },
  'known-flags': { modules: ['respawn/known-flags', 'cli/node-flags'], needs: [] },
  loaders: {
    modules: ['load/loaders', 'load/main-config', 'load/preload', 'load/hooks/require-hooks'],
    needs: ['config', 'data', 'graph', 'native', 'resolver'],
  },
  native: { modules: ['modules/entries/load-waiting', 'modules/native/probe'], needs: ['config', 'data', 'graph'] },
  modules: {
    modules: [
      ...['adopt', 'install', 'load-compiled'].map((name) => `modules/entries/${name}`),
      ...['require', 'request', 'find-await'].map((name) => `modules/resolve/${name}`),
      'typescript/tsconfig/find',
    ],
    needs: ['config', 'data', 'graph', 'native', 'loaders', 'resolver'],
  },
  refresh: {
    modules: ['refresh', 'changes', 'complete', 'failure'].map((name) => `modules/refresh/${name}`),
    needs: ['config', 'data', 'graph', 'native'],
  },
  // The name of a chunk is in index.js, which must not have the word "import".
  namespace: { modules: ['load/import-file'] },
  interpolation: { modules: ['settings/interpolation/expand', 'settings/interpolation/look-up'] },
  warnings: { modules: ['base/invalid-options', 'discover/warnings'] },
  compiler: {
    modules: ['typescript/compiler/compile', 'typescript/compiler/find-keys', 'typescript/compiler/find-exports'],
  },
  respawn: { modules: ['respawn/respawn', 'respawn/child'] },
  reports: {
    modules: ['settings/reports/problems', 'settings/reports/redact', 'settings/reports/print-warning', 'cli/answers'],
  },
  jsonc: { modules: ['data/formats/jsonc', 'data/editors/json'] },
  ini: { modules: ['data/formats/ini', 'data/editors/ini'] },
};

/** Those of src/ that are loaded on demand. */
function modulesOnDemand() {
  const modules = new Set();
  for (const name of fs.readdirSync(SOURCE, { recursive: true }).filter((each) => each.endsWith('.ts'))) {
    for (const { request } of importsOnDemand(name, fs.readFileSync(path.join(SOURCE, name), 'utf8'))) {
      if (request.startsWith('.')) modules.add(path.posix.join(...path.dirname(name).split(path.sep), request));
    }
  }
  return [...modules];
}

const named = Object.values(SHARED).flatMap(({ modules }) => modules);
const single = modulesOnDemand()
  .filter((module) => !named.includes(module))
  .map((module) => [module.split('/').slice(-2).join('-'), { modules: [module] }]);
const rankOf = ({ needs }) => needs?.length ?? Number.MAX_SAFE_INTEGER;

/** A module that several import goes into the first of them, so each comes after those that it needs. */
export const CHUNKS = [...Object.entries(SHARED), ...single]
  .map(([name, chunk]) => ({ name, ...chunk }))
  .sort((a, b) => rankOf(a) - rankOf(b) || a.name.localeCompare(b.name, 'en'));

const isForTsc = (file) => path.basename(path.dirname(file)) === 'tsc';
const listOf = (names) => `{ ${names.join(', ')} }`;

/** Libraries that are large enough to be worth minifying, by what the source asks for. Each gets a file of its own. */
export const VENDORED = {
  typescript: {
    name: 'typescript-parser',
    kept: listOf(usedNames([...compilerFiles().filter((file) => !isForTsc(file)), BLANKER_PATH])),
  },
  // It has the parser's names too, so that it can stand in for the parser.
  'typescript/lib/typescript': { name: 'typescript', kept: listOf(usedNames([...compilerFiles(), BLANKER_PATH])) },
  yaml: { name: 'yaml', kept: '{ isAlias, isCollection, isMap, isPair, isScalar, Lexer, parseAllDocuments, visit }' },
  'js-yaml': {
    name: 'js-yaml',
    kept: '{ binaryTag, boolCoreTag, CORE_SCHEMA, FAILSAFE_SCHEMA, floatCoreTag, intCoreTag, legacyMapTag, loadAll, mapTag, mergeTag, nullCoreTag, omapTag, pairsTag, seqTag, timestampTag, YAMLException }',
  },
};

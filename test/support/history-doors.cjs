// Every way to ask for a fresh load. The generator reads this table, and the tool in history-tool.cjs calls it.
const path = require('node:path');

const searchPlaces = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((extension) => `hacker.config.${extension}`);

/** What the doors share for the life of the process. */
function createTool(Liftoff) {
  const explorersOf = (create) => {
    const uncached = create('hacker', { searchPlaces, cache: false });
    const cached = create('hacker', { searchPlaces });
    return {
      new: () => create('hacker', { searchPlaces }),
      uncached: () => uncached,
      cleared() {
        cached.clearCaches();
        return cached;
      },
    };
  };
  return {
    Liftoff,
    async: explorersOf(Liftoff.cosmiconfig),
    sync: explorersOf(Liftoff.cosmiconfigSync),
    launcher: new Liftoff({ name: 'hacker', configName: false, settings: { value: { type: 'string' } } }),
  };
}

function explorerDoor(timing, explorer, method) {
  const open = (tool, file) => tool[timing][explorer]()[method](method === 'search' ? path.dirname(file) : file);
  return { isSync: timing === 'sync', hasDependencies: true, open };
}

async function byLoader(loaders, file) {
  return { config: await loaders[path.extname(file)](file, '') };
}

async function byImport(importIt, file) {
  const imported = await importIt(file);
  const { default: config = imported.namespace } = imported.namespace;
  return Object.defineProperty({ config }, 'dependencies', { get: () => imported.dependencies });
}

async function byReload({ launcher }, file) {
  const { settings } = await launcher.prepareAsync({ configPath: file, reload: true });
  return { config: settings };
}

/**
 * `open(tool, file)` gives `{ config }` or a promise of it, with `dependencies` if the door `hasDependencies`.
 * One that `isSync` runs an unchanged CommonJS config again, as cosmiconfig does, unless it `keepsConfig`.
 * A door that `isReload` is a launcher's: it runs unchanged files again, and may change how the tool's files load.
 */
const DOORS = {
  'new explorer, search': explorerDoor('async', 'new', 'search'),
  'new explorer, load': explorerDoor('async', 'new', 'load'),
  'explorer with cache: false, search': explorerDoor('async', 'uncached', 'search'),
  'explorer with cache: false, load': explorerDoor('async', 'uncached', 'load'),
  'explorer after clearCaches, search': explorerDoor('async', 'cleared', 'search'),
  'explorer after clearCaches, load': explorerDoor('async', 'cleared', 'load'),
  'new sync explorer, search': explorerDoor('sync', 'new', 'search'),
  'new sync explorer, load': explorerDoor('sync', 'new', 'load'),
  'sync explorer with cache: false, search': explorerDoor('sync', 'uncached', 'search'),
  'sync explorer with cache: false, load': explorerDoor('sync', 'uncached', 'load'),
  'sync explorer after clearCaches, search': explorerDoor('sync', 'cleared', 'search'),
  'sync explorer after clearCaches, load': explorerDoor('sync', 'cleared', 'load'),
  defaultLoaders: { open: ({ Liftoff }, file) => byLoader(Liftoff.defaultLoaders, file) },
  defaultLoadersSync: { isSync: true, open: ({ Liftoff }, file) => byLoader(Liftoff.defaultLoadersSync, file) },
  importFile: { hasDependencies: true, open: ({ Liftoff }, file) => byImport(Liftoff.importFile, file) },
  importFileSync: {
    isSync: true,
    keepsConfig: true,
    hasDependencies: true,
    open: ({ Liftoff }, file) => byImport(Liftoff.importFileSync, file),
  },
  'prepareAsync with reload': { isReload: true, open: byReload },
};

module.exports = { createTool, DOORS };

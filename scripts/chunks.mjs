// The files of dist/. Opening a file costs as much as compiling several modules, so those that are used together share one.
// Each chunk lists the modules that src/ loads on demand. Any other module goes into the first chunk that imports it.
export const CHUNKS = {
  core: ['legacy/adapter', 'legacy/call-without-new', 'base/deferred'],
  config: ['config/configs'],
  data: ['load/data', 'load/data-kind'],
  messages: ['base/show', 'base/invalid-options', 'discover/warnings'],
  settings: ['settings/resolve', 'settings/resolution', 'settings/declaration'],
  run: ['cli/run'],
  resolver: ['discover/modules', 'config/find-base'],
  loaders: ['load/loaders', 'load/main-config', 'load/preload', 'load/require-hooks', 'load/import-hooks/install'],
  'hooks-thread': ['load/import-hooks/through-thread'],
  typescript: ['load/typescript/register', 'load/typescript/resolve-package'],
  tsconfig: ['load/typescript/tsconfig'],
  compiler: ['load/typescript/compiler/compile', 'load/typescript/compiler/find-keys', 'load/typescript/cache-store'],
  'scan-imports': ['load/typescript/modules/scan-imports'],
  'all-extensions': ['load/all-extensions'],
  glob: ['discover/glob-config'],
  'path-spec': ['discover/path-spec'],
  'known-flags': ['respawn/known-flags'],
  respawn: ['respawn/respawn', 'respawn/child'],
  'keyed-files': ['legacy/keyed-files'],
  jsonc: ['load/formats/jsonc'],
  json5: ['load/formats/json5'],
  yaml: ['load/formats/yaml'],
  toml: ['load/formats/toml'],
  ini: ['load/formats/ini'],
  dotenv: ['load/formats/dotenv'],
  problems: ['settings/report/problems'],
  watch: ['settings/watch'],
  save: ['settings/save/save'],
  'edit-json': ['settings/save/edit-json'],
  'edit-yaml': ['settings/save/edit-yaml'],
  'edit-ini': ['settings/save/edit-ini'],
  answers: ['cli/terminal', 'cli/failure', 'cli/usage', 'cli/help', 'cli/completions', 'cli/explain'],
  'hand-over': ['cli/hand-over'],
};

/** Nearly all of these chunks runs at once, so V8 is told to compile it in one pass. */
export const EAGER = ['core', 'config', 'settings', 'run'];

/** Libraries that are large enough to be worth minifying, each into a file of its own, with the exports that are kept. */
export const VENDORED = {
  typescript: '*',
  yaml: '{ isCollection, isMap, isPair, isScalar, Lexer, parseDocument }',
  'js-yaml': '{ CORE_SCHEMA, FAILSAFE_SCHEMA, loadAll, mergeTag, nullCoreTag, YAMLException }',
};

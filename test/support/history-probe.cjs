// What Node does with the tool's own modules, which an explorer must leave as it is. They lie in the package of a
// config, as those of a project's own build script do, but no config imports them.
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');

const FILES = {
  'node_modules/dual/package.json': '{ "exports": { "import": "./index.mjs", "require": "./index.cjs" } }',
  'node_modules/dual/index.mjs': "export const value = 'the import build';",
  'node_modules/dual/index.cjs': "exports.value = 'the require build';",
  'plain.js': 'export const value = 1;',
  'names.cjs': 'exports.value = 1;',
  'data.json': '1',
  'no-extension.mjs': "export { value } from './plain';",
  'no-attribute.mjs': "export { default as value } from './data.json';",
  'no-such-name.mjs': "export { other as value } from './names.cjs';",
  'globals.mjs': 'export const value = `${typeof require} ${typeof __dirname}`;',
  'dual.mjs': "export { value } from 'dual';",
  'dual.cjs': "exports.value = require('dual').value;",
  'imported.ts': "export { value } from 'dual';",
  'required.ts': "export { value } from 'dual';",
  'enum.ts': 'enum Level { Low }\nexport const value = Level.Low;',
  'typed.ts': 'export const value: number = 1;',
};

const IMPORTED = ['no-extension.mjs', 'no-attribute.mjs', 'no-such-name.mjs', 'globals.mjs', 'dual.mjs'];
const REQUIRED = ['dual.cjs'];
// Where Node strips no types, the tool's TypeScript may come to load where it did not.
if (process.features.typescript) {
  IMPORTED.push('imported.ts', 'enum.ts');
  REQUIRED.push('required.ts');
}

/** Node runs a file once, so each probe has new ones. */
function writeFiles(parent) {
  const folder = fs.mkdtempSync(path.resolve(parent, 'probe-'));
  for (const [name, text] of Object.entries(FILES)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

async function outcomeOf(load) {
  try {
    return (await load()).value;
  } catch (error) {
    return error.code ?? error.name;
  }
}

/** This must not change, even while a load is in flight. */
async function probeModules(parent) {
  const folder = writeFiles(parent);
  const seen = {};
  for (const name of IMPORTED) {
    seen[`import of ${name}`] = await outcomeOf(() => import(pathToFileURL(path.join(folder, name))));
  }
  for (const name of REQUIRED) {
    seen[`require of ${name}`] = await outcomeOf(() => require(path.join(folder, name)));
  }
  return seen;
}

/** This may change while a load is in flight, since a config's packages must see `.ts`. */
function probeExtensions() {
  return { 'require.extensions': Object.keys(require.extensions).join(' ') };
}

async function probeAll(parent) {
  const typed = await outcomeOf(() => require(path.join(writeFiles(parent), 'typed')));
  return { ...probeExtensions(), ...(await probeModules(parent)), 'require of typed.ts with no extension': typed };
}

module.exports = { probeAll, probeExtensions, probeModules };

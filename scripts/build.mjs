// Bundles src/ into dist/. Our own code stays readable; only the large libraries are minified.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'rolldown';
import { CHUNKS, VENDORED } from './chunks.mjs';
import { writeLicences } from './licences.mjs';
import { requireOnDemand } from './on-demand.mjs';
import { replaceIn } from './replace-in.mjs';
import { BLANKER_PATH, compilerFiles, trimmedTypeScript, TYPESCRIPT_PATH } from './trim-typescript.mjs';

const root = path.dirname(import.meta.dirname);
const dist = path.join(root, 'dist');
const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
const sourceOf = (name) => path.join(root, 'src', `${name}.ts`);

const COMMON = {
  cwd: root,
  platform: 'node',
  resolve: { mainFields: ['module', 'main'] },
  checks: { bundlerTimings: false },
  onLog: (level, log, print) => print(level === 'warn' ? 'error' : level, log),
};
const COMMONJS = {
  dir: dist,
  format: 'cjs',
  strict: true,
  // One other character makes V8 hold a whole file at two bytes a character.
  charset: 'ascii',
  comments: false,
  esModule: false,
  generatedCode: { symbols: false },
};

/** Modules that exist only as text, by their ids. */
function virtual(texts) {
  return {
    name: 'virtual',
    resolveId: (id) => (Object.hasOwn(texts, id) ? id : null),
    load: (id) => texts[id] ?? null,
  };
}

/** A `require` of one of our modules becomes a `require` of its chunk, and a large library's that of its file. */
const linkChunks = {
  name: 'link-chunks',
  async resolveId(request, importer, { kind }) {
    if (Object.hasOwn(VENDORED, request)) return { id: `./vendor-${VENDORED[request].name}.js`, external: true };
    if (kind !== 'require-call' || !request.startsWith('.') || importer.includes('node_modules')) return null;
    const { id } = await this.resolve(request, importer);
    const { name } = CHUNKS.find(({ modules }) => modules.map(sourceOf).includes(id));
    return { id: `./${name}.js`, external: true };
  },
};

/** Printed anew by a bundler, the lexer is no longer valid asm.js, and V8 would warn. It runs as well as JavaScript. */
const withoutAsmJs = {
  name: 'without-asm-js',
  transform: (code, id) => (id.endsWith('lexer.asm.js') ? code.replace('"use asm";', '') : null),
};

/**
 * People go on with a list in brackets, or with quoted text, at the left margin. YAML 1.2 wants it indented, and
 * js-yaml 5 refuses it, but js-yaml 4, and so cosmiconfig 9, takes it. This lets it pass under one file name.
 */
const withLenientMargins = {
  name: 'with-lenient-margins',
  transform(code, id) {
    if (path.basename(id) !== 'js-yaml.mjs') return null;
    const refusal = 'throwError(state, "deficient indentation")';
    return replaceIn(id, code, refusal, `state.filename === 'the config' || ${refusal}`);
  },
};

/** js-yaml 4 also takes a comment that touches a quote, a bracket or a comma, as in `level: "warn"# note`. */
const withTouchingComments = {
  name: 'with-touching-comments',
  transform(code, id) {
    if (path.basename(id) !== 'js-yaml.mjs') return null;
    const start = 'let hasSeparation = ';
    return replaceIn(id, code, start, `${start}/["'[\\]{},]/.test(state.input.charAt(state.position - 1)) || `);
  },
};

/** For a default import, the bundler would put a getter before each of the parser's members. */
const withPlainParser = {
  name: 'with-plain-parser',
  transform: (code, id) =>
    id === BLANKER_PATH
      ? code.replace('import tslib from "typescript";', 'const tslib = require("typescript");')
      : null,
};

/** As CommonJS, it would need the bundler's helpers, which are one more file for each launch that reads a config. */
const withPlainHasOwn = {
  name: 'with-plain-has-own',
  transform(code, id) {
    if (path.basename(path.dirname(id)) !== 'hasown') return null;
    const native = replaceIn(id, code, "require('function-bind')", 'Function.prototype.bind');
    return replaceIn(id, native, 'module.exports =', 'export default');
  },
};

const BY_DEFAULT = ['events', 'fs', 'module', 'os', 'path', 'vm'];

/**
 * For a default import of CommonJS, the bundler would copy each of the module's properties at every launch.
 * Each chunk asks Node for itself, so that none is loaded only for its `fs`.
 */
function plainDefaults(chunkOf = () => '') {
  return {
    name: 'plain-defaults',
    resolveId(request, importer, { kind }) {
      const name = request.replace('node:', '');
      return kind === 'import-statement' && BY_DEFAULT.includes(name) ? `\0node:${name}?${chunkOf(importer)}` : null;
    },
    load(id) {
      if (!id.startsWith('\0node:')) return null;
      const name = id.slice('\0node:'.length, id.indexOf('?'));
      return `const ${name} = /* @__PURE__ */ process.getBuiltinModule('node:${name}');\nexport default ${name};`;
    },
  };
}

/** Differs whenever the compiler's output might, also between two builds of one version. */
function compilerId() {
  const hash = createHash('sha256');
  const scripts = ['trim-typescript.mjs', '../package-lock.json'].map((name) => path.join(import.meta.dirname, name));
  for (const file of [...compilerFiles(), ...scripts]) hash.update(fs.readFileSync(file));
  return `${manifest.version} ${hash.digest('hex').slice(0, 16)}`;
}

async function threadSource() {
  const input = sourceOf('modules/hooks/thread');
  const { output } = await build({ ...COMMON, input, write: false, output: { format: 'esm', comments: false } });
  return output[0].code;
}

function buildLibrary([request, { name, kept }]) {
  const trim = {
    name: 'trim-typescript',
    load: (id) => (id === TYPESCRIPT_PATH ? trimmedTypeScript(name === 'typescript-parser') : null),
  };
  return build({
    ...COMMON,
    input: { [`vendor-${name}`]: 'entry' },
    plugins: [virtual({ entry: `export ${kept} from '${request}';` }), trim, withLenientMargins, withTouchingComments],
    output: { ...COMMONJS, esModule: true, minify: true },
  });
}

const OURS = {
  ...COMMON,
  external: (id) => Object.hasOwn(manifest.dependencies, id.split('/')[0]),
  transform: {
    target: 'node20.19',
    define: { COMPILER_ID: JSON.stringify(compilerId()), THREAD_SOURCE: JSON.stringify(await threadSource()) },
  },
  experimental: { attachDebugInfo: 'none' },
};
const exportAll = (files) => files.map((file) => `export * from ${JSON.stringify(file)};`).join('\n');

/** The modules of a plain launch that lie low enough for a chunk to import, and all their exports. */
async function findCore() {
  const look = async (text) => {
    const plugins = [virtual({ entry: text }), requireOnDemand, linkChunks];
    const { output } = await build({ ...OURS, input: 'entry', plugins, treeshake: false, write: false });
    return output[0];
  };
  const { moduleIds } = await look(`import ${JSON.stringify(sourceOf('index'))};`);
  const isOnTop = (id) =>
    ['index.ts', 'liftoff.ts', 'legacy'].some((name) => id.startsWith(path.join(root, 'src', name)));
  const files = moduleIds.filter((id) => path.isAbsolute(id) && !isOnTop(id));
  return { files, names: (await look(exportAll(files))).exports };
}

const withSync = (name) => [name, `${name}Sync`];
const NAMED_EXPORTS = [
  ...['Liftoff', 'LiftoffError', 'extensions'],
  ...['importFile', 'cosmiconfig', 'defaultLoaders', 'getDefaultSearchPlaces', 'globalConfigSearchPlaces'].flatMap(
    withSync,
  ),
];

const CORE_KEY = "Symbol.for('liftoff-ts.core')";

/**
 * A second file would add a fifth to a plain launch, so the core is inside index.js. That file exports only the class,
 * so the chunks get the core from a symbol on the class. It is a list, which V8 makes faster than a table.
 */
function buildIndex(core) {
  const names = core.names.join(', ');
  const shareCore = {
    name: 'share-core',
    transform(code, id) {
      if (id !== sourceOf('index')) return null;
      return `${code}\nimport { core } from 'core';\nObject.defineProperty(Liftoff, ${CORE_KEY}, { value: core });`;
    },
  };
  return build({
    ...OURS,
    input: sourceOf('index'),
    plugins: [
      virtual({
        all: exportAll(core.files),
        core: `import { ${names} } from 'all';\nexport const core = () => [${names}];`,
      }),
      shareCore,
      requireOnDemand,
      linkChunks,
      plainDefaults(),
    ],
    // Node finds the named exports of a CommonJS module by reading this dead code.
    output: { ...COMMONJS, postFooter: `0 && (module.exports = { ${NAMED_EXPORTS.join(', ')} });\n` },
  });
}

/** Gives each chunk a few lines at its top, which take from index.js what that chunk uses of the core. */
function linkCore(core, chunkOf) {
  const prefix = '\0core?';
  const lines = [
    `const $core = require('./index.js')[${CORE_KEY}]();`,
    ...core.names.map((name, index) => `export const ${name} = $core[${index}];`),
  ];
  return {
    name: 'link-core',
    async resolveId(request, importer, { kind }) {
      if (importer?.startsWith(prefix)) return { id: request, external: true };
      if (kind !== 'import-statement' || !request.startsWith('.')) return null;
      const { id } = await this.resolve(request, importer);
      return core.files.includes(id) ? prefix + chunkOf(importer) : null;
    },
    load: (id) => (id.startsWith(prefix) ? lines.join('\n') : null),
  };
}

function buildChunks(core, chunkOf, write) {
  const entries = CHUNKS.map(({ name, modules }) => ({
    name,
    id: `\0${name}`,
    text: exportAll(modules.map(sourceOf)),
  }));
  return build({
    ...OURS,
    input: Object.fromEntries(entries.map(({ name, id }) => [name, id])),
    preserveEntrySignatures: 'allow-extension',
    // So that a chunk keeps only the lines of the core that it uses. No library has a variable of this name.
    treeshake: { manualPureFunctions: ['$core'] },
    plugins: [
      virtual(Object.fromEntries(entries.map(({ id, text }) => [id, text]))),
      linkCore(core, chunkOf),
      requireOnDemand,
      linkChunks,
      plainDefaults(chunkOf),
      withoutAsmJs,
      withPlainParser,
      withPlainHasOwn,
    ],
    write,
    output: {
      ...COMMONJS,
      // On an ordinary object, each export would make V8 a new hidden class.
      intro: 'exports = module.exports = { __proto__: null };',
      chunkFileNames: '[name].js',
      minifyInternalExports: false,
      codeSplitting: { groups: entries.map(({ name, id }) => ({ name, test: (each) => each === id })) },
    },
  });
}

/** Which chunk the bundler puts each file in. */
async function findChunks(core) {
  const { output } = await buildChunks(core, () => '', false);
  return (file) => output.find(({ moduleIds }) => moduleIds.includes(file))?.name;
}

/** One import in the wrong place would have a common launch open more files, and nothing else would show it. */
function assertNeeds(output) {
  for (const { name, needs } of CHUNKS.filter((chunk) => chunk.needs)) {
    const loaded = output
      .find((chunk) => chunk.name === name)
      .imports.filter((each) => output.some(({ fileName }) => fileName === each));
    const extra = loaded.filter((each) => !needs.includes(path.basename(each, '.js')));
    if (extra.length > 0) throw new Error(`dist/${name}.js now loads ${extra.join(', ')}. See scripts/chunks.mjs.`);
  }
}

/** The esm loader parses any file that has one of these words, even in a string, and its parser is too old for ours. */
function assertEsmLoaderPassesOver({ code }) {
  const [word] = /\b(?:import|export|eval)\b/.exec(code) ?? [];
  if (word) throw new Error(`dist/index.js has the word "${word}", which breaks node -r esm. Move it to a chunk.`);
}

fs.rmSync(dist, { recursive: true, force: true });
const core = await findCore();
const chunkOf = await findChunks(core);
const results = await Promise.all([
  buildIndex(core),
  buildChunks(core, chunkOf, true),
  ...Object.entries(VENDORED).map(buildLibrary),
]);
assertEsmLoaderPassesOver(results[0].output[0]);
assertNeeds(results[1].output);
const bundled = results.flatMap(({ output }) => output.flatMap(({ moduleIds = [] }) => moduleIds));
const copied = bundled.find((id, index) => id.startsWith(path.join(root, 'src')) && bundled.indexOf(id) !== index);
if (copied) throw new Error(`${copied} is in dist/ twice, and so would its classes and its state be.`);
writeLicences(bundled, path.join(dist, 'THIRD-PARTY-LICENSES.txt'));

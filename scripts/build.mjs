// Bundles src/ into dist/. Our own code stays readable; only the large libraries are minified.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { build, RUNTIME_MODULE_ID } from 'rolldown';
import { CHUNKS, EAGER, VENDORED } from './chunks.mjs';
import { writeLicences } from './licences.mjs';
import { trimmedTypeScript, TYPESCRIPT_PATH } from './trim-typescript.mjs';

const root = path.dirname(import.meta.dirname);
const dist = path.join(root, 'dist');
const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
const sourceOf = (name) => path.join(root, 'src', `${name}.ts`);

const COMMON = {
  cwd: root,
  platform: 'node',
  resolve: { mainFields: ['module', 'main'] },
  onLog: (level, log, print) => print(level === 'warn' ? 'error' : level, log),
};
const COMMONJS = { dir: dist, format: 'cjs', strict: true, esModule: false, generatedCode: { symbols: false } };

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
    if (Object.hasOwn(VENDORED, request)) return { id: `./vendor-${request}.js`, external: true };
    if (kind !== 'require-call' || !request.startsWith('.') || importer.includes('node_modules')) return null;
    const { id } = await this.resolve(request, importer);
    const chunk = Object.keys(CHUNKS).find((name) => CHUNKS[name].map(sourceOf).includes(id));
    return chunk ? { id: `./${chunk}.js`, external: true } : this.error(`Add ${id} to scripts/chunks.mjs.`);
  },
};

/** For a default import of CommonJS, the bundler would copy each of the module's properties at every launch. */
const plainDefaults = {
  name: 'plain-defaults',
  resolveId: (request) => (['node:events', 'node:fs', 'node:path'].includes(request) ? `\0${request}` : null),
  load(id) {
    if (!id.startsWith('\0node:')) return null;
    const name = id.slice('\0node:'.length);
    return `const ${name} = /* @__PURE__ */ process.getBuiltinModule('node:${name}');\nexport default ${name};`;
  },
};

/** Differs whenever the compiler's output might, also between two builds of one version. */
function compilerId() {
  const folder = path.join(root, 'src/load/typescript/compiler');
  const hash = createHash('sha256').update(manifest.devDependencies.typescript);
  for (const name of fs.readdirSync(folder).sort()) hash.update(fs.readFileSync(path.join(folder, name)));
  return `${manifest.version} ${hash.digest('hex').slice(0, 16)}`;
}

async function threadSource() {
  const input = sourceOf('load/import-hooks/thread');
  const { output } = await build({ ...COMMON, input, write: false, output: { format: 'esm', comments: false } });
  return output[0].code;
}

function buildLibrary([name, exported]) {
  const trim = { name: 'trim-typescript', load: (id) => (id === TYPESCRIPT_PATH ? trimmedTypeScript() : null) };
  return build({
    ...COMMON,
    input: { [`vendor-${name}`]: 'entry' },
    plugins: [virtual({ entry: `export ${exported} from '${name}';` }), trim],
    output: { ...COMMONJS, esModule: true, minify: true, comments: false },
  });
}

async function buildOurs() {
  const names = Object.keys(CHUNKS);
  const entryOf = (name) => `\0${name}`;
  const textOf = (name) => CHUNKS[name].map((each) => `export * from ${JSON.stringify(sourceOf(each))};`).join('\n');
  return build({
    ...COMMON,
    input: { index: sourceOf('index'), ...Object.fromEntries(names.map((name) => [name, entryOf(name)])) },
    preserveEntrySignatures: 'allow-extension',
    external: (id) => Object.hasOwn(manifest.dependencies, id.split('/')[0]),
    plugins: [
      virtual(Object.fromEntries(names.map((name) => [entryOf(name), textOf(name)]))),
      linkChunks,
      plainDefaults,
    ],
    transform: {
      target: 'node20.19',
      define: { COMPILER_ID: JSON.stringify(compilerId()), THREAD_SOURCE: JSON.stringify(await threadSource()) },
    },
    experimental: { attachDebugInfo: 'none' },
    output: {
      ...COMMONJS,
      chunkFileNames: '[name].js',
      comments: false,
      minifyInternalExports: false,
      // The bundler's helpers would get a file of their own. `config` is the first chunk to need them.
      codeSplitting: {
        groups: names.map((name) => ({
          name,
          test: (id) => id === entryOf(name) || (name === 'config' && id === RUNTIME_MODULE_ID),
        })),
      },
      postBanner: ({ name }) => (EAGER.includes(name) ? '//# allFunctionsCalledOnLoad' : ''),
      // Node finds the named exports of a CommonJS module by reading this dead code.
      postFooter: ({ name }) =>
        name === 'index' ? '0 && (module.exports = { Liftoff, LiftoffError, extensions });' : '',
    },
  });
}

fs.rmSync(dist, { recursive: true, force: true });
const results = await Promise.all([buildOurs(), ...Object.entries(VENDORED).map(buildLibrary)]);
const bundled = results.flatMap(({ output }) => output.flatMap(({ moduleIds = [] }) => moduleIds));
writeLicences(bundled, path.join(dist, 'THIRD-PARTY-LICENSES.txt'));

// Bundles src/ into dist/: index.js, and one file for each module that src/lazy.ts requires.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { build, transform } from 'esbuild';
import { compileEagerly } from './compile-eagerly.mjs';
import { writeLicences } from './licences.mjs';
import { trimmedTypeScript, TYPESCRIPT_PATH } from './trim-typescript.mjs';

const root = path.dirname(import.meta.dirname);
const source = path.join(root, 'src');
const dist = path.join(root, 'dist');
const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));

const lazyModules = fs
  .readFileSync(path.join(source, 'lazy.ts'), 'utf8')
  .matchAll(/require(?:\.resolve)?\('\.\/(.+?)'\)/g);
const bundleNames = new Map(
  ['index', ...Array.from(lazyModules, ([, name]) => name)].map((name) => [
    path.join(source, name),
    name.replaceAll('/', '-'),
  ]),
);
// Every bundle must throw the same class, so all of them take it from the public entry.
const errorClass = path.join(source, 'liftoff-error');

function linkBundles(ownName) {
  return {
    name: 'link-bundles',
    setup(bundler) {
      bundler.onResolve({ filter: /^\./ }, ({ path: request, resolveDir, kind }) => {
        const target = path.resolve(resolveDir, request);
        if (target === errorClass && ownName !== 'index') return { path: './index.js', external: true };
        if (kind !== 'require-call' && kind !== 'require-resolve') return undefined;
        if (!bundleNames.has(target)) return undefined;
        return { path: `./${bundleNames.get(target)}.js`, external: true };
      });
    },
  };
}

// For a default import esbuild copies every property of the module, once for each file that imports it.
const plainBuiltins = {
  name: 'plain-builtins',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:(?:events|fs|path)$/ }, ({ path: name, importer }) =>
      importer.startsWith(source) ? { path: name, namespace: 'builtin' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'builtin' }, ({ path: name }) => ({
      contents: `export default /* @__PURE__ */ process.getBuiltinModule('${name}');`,
    }));
  },
};

const typescript = {
  name: 'trimmed-typescript',
  setup(bundler) {
    bundler.onLoad({ filter: /typescript\.js$/ }, ({ path: file }) =>
      file === TYPESCRIPT_PATH ? { contents: trimmedTypeScript() } : undefined,
    );
  },
};

/** Differs whenever the compiler's output might, also between two builds of one version. */
function compilerId() {
  const folder = path.join(source, 'load/typescript/compiler');
  const hash = createHash('sha256').update(manifest.devDependencies.typescript);
  for (const name of fs.readdirSync(folder).sort()) hash.update(fs.readFileSync(path.join(folder, name)));
  return `${manifest.version} ${hash.digest('hex').slice(0, 16)}`;
}

const thread = await build({
  entryPoints: [path.join(source, 'load/import-hooks/thread.ts')],
  bundle: true,
  format: 'esm',
  minify: true,
  write: false,
});

fs.rmSync(dist, { recursive: true, force: true });
const results = await Promise.all(
  Array.from(bundleNames, ([entry, name]) =>
    build({
      absWorkingDir: root,
      entryPoints: [`${entry}.ts`],
      outfile: path.join(dist, `${name}.js`),
      bundle: true,
      platform: 'node',
      target: 'node20.19',
      mainFields: ['module', 'main'],
      external: Object.keys(manifest.dependencies),
      plugins: [linkBundles(name), plainBuiltins, typescript],
      define: { COMPILER_ID: JSON.stringify(compilerId()), THREAD_SOURCE: JSON.stringify(thread.outputFiles[0].text) },
      logOverride: { 'import-is-undefined': 'error' },
      legalComments: 'none',
      metafile: true,
      write: false,
    }),
  ),
);
fs.mkdirSync(dist);
for (const { path: file, text } of results.flatMap(({ outputFiles }) => outputFiles)) {
  // Minifying apart from bundling keeps the top-level names, so that stack traces can be read.
  const { code } = await transform(text, { minify: true, lineLimit: 200, target: 'node20.19' });
  // Node finds the named exports of a CommonJS module by reading this dead code, which minifying drops.
  const names = /^0 && \(module\.exports = (\{[^}]*\})\);/m.exec(text)?.[1] ?? '{ Liftoff, LiftoffError, extensions }';
  fs.writeFileSync(file, `${code}if (0) module.exports = ${names};\n`);
}
await compileEagerly(path.join(dist, 'index.js'));
writeLicences(
  results.flatMap(({ metafile }) => Object.keys(metafile.inputs).map((file) => path.join(root, file))),
  path.join(dist, 'THIRD-PARTY-LICENSES.txt'),
);

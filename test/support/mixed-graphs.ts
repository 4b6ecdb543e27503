// Generated projects in which TypeScript, JavaScript and packages of every format import one another.
import fc from 'fast-check';

/** Where a module lies, and whether it is written with `import` and `export`. */
const KINDS = {
  ts: { path: (n) => `m${n}.ts`, isModule: true },
  typelessTs: { path: (n) => `plain/m${n}.ts`, isModule: true },
  cts: { path: (n) => `m${n}.cts`, isModule: false },
  js: { path: (n) => `m${n}.js`, isModule: true },
  typelessJs: { path: (n) => `plain/m${n}.js`, isModule: true },
  cjs: { path: (n) => `m${n}.cjs`, isModule: false },
  modulePackage: { path: (n) => `node_modules/p${n}/index.js`, isModule: true, manifest: { type: 'module' } },
  typelessPackage: { path: (n) => `node_modules/p${n}/index.js`, isModule: true, manifest: {} },
  commonJsPackage: { path: (n) => `node_modules/p${n}/index.js`, isModule: false, manifest: {} },
};
const AWAITS = ['await 0;', 'await new Promise(setImmediate);'];

const rarely = (arbitrary, weight) => fc.oneof({ arbitrary: fc.constant(undefined), weight }, { arbitrary, weight: 1 });
const targets = (minLength, maxLength) => fc.array(fc.nat(50), { minLength, maxLength });

export const mixedGraph = fc.record({
  roots: fc.array(fc.constantFrom('ts', 'typelessTs'), { minLength: 2, maxLength: 2 }),
  modules: fc.array(
    fc.record({
      kind: fc.constantFrom('ts', 'typelessTs', 'modulePackage', ...Object.keys(KINDS)),
      imports: targets(1, 3),
      parallel: rarely(targets(2, 3), 5),
      waits: rarely(fc.constantFrom(...AWAITS), 4),
    }),
    { minLength: 4, maxLength: 9, size: 'max' },
  ),
  thrower: rarely(fc.nat(50), 3),
  doors: targets(3, 3),
});

/**
 * Makes a graph one that Node takes. It has no cycle, a package imports only packages, and CommonJS requires only
 * CommonJS. The first two modules are TypeScript, and are where loads enter.
 */
export function legalGraph({ roots, modules: given, thrower }, { mayAwait, mayOverlap }) {
  const kinds = given.map(({ kind }, index) => roots[index] ?? kind);
  const isPackage = (index) => 'manifest' in KINDS[kinds[index]];
  return given.map(({ imports, parallel = [], waits }, from) => {
    const { isModule } = KINDS[kinds[from]];
    const later = kinds.map((_, to) => to).filter((to) => to > from && (!isPackage(from) || isPackage(to)));
    const pick = (numbers, among) => [...new Set(among.length > 0 ? numbers.map((n) => among[n % among.length]) : [])];
    return {
      ...KINDS[kinds[from]],
      imports: pick(
        imports,
        later.filter((to) => isModule || !KINDS[kinds[to]].isModule),
      ),
      parallel: mayOverlap ? pick(parallel, later) : [],
      waits: mayAwait && isModule ? waits : undefined,
      // Node is no judge of CommonJS that throws: it may give a later import the half-made exports.
      throws: isModule && thrower % given.length === from,
    };
  });
}

/** A module and all that it imports statically, by their numbers. */
export function reachedFrom(modules, root) {
  const reached = new Set([root]);
  for (const index of reached) for (const to of modules[index].imports) reached.add(to);
  return [...reached];
}

/** With `asJavaScript`, the twin of the project that any Node runs by itself. */
export function pathOf(modules, index, asJavaScript) {
  const path = modules[index].path(index);
  return asJavaScript ? path.replace(/ts$/, 'js') : path;
}

export function filesOf(modules, id, asJavaScript) {
  const files = { 'package.json': { type: 'module' }, 'plain/package.json': {}, 'hackerfile.ts': '' };
  for (const [index, { manifest }] of modules.entries()) {
    files[pathOf(modules, index, asJavaScript)] = sourceOf(modules, index, id, asJavaScript);
    if (manifest) files[`node_modules/p${index}/package.json`] = { ...manifest, main: 'index.js' };
  }
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`g${id}/${name}`, text]));
}

function sourceOf(modules, index, id, asJavaScript) {
  const { isModule, imports, parallel, waits, throws } = modules[index];
  const up = pathOf(modules, index).startsWith('plain/') ? '../' : './';
  const from = (to) => JSON.stringify(modules[to].manifest ? `p${to}` : up + pathOf(modules, to, asJavaScript));
  const note = (text) => `note(${id}, '${text} ${index}');`;
  const together = `Promise.all([${parallel.map((to) => `import(${from(to)})`)}])`;
  const value = `'${index}(' + [${imports.map((to) => `v${to}`)}] + ')'`;
  return [
    ...imports.map((to) =>
      isModule ? `import { v as v${to} } from ${from(to)};` : `const v${to} = require(${from(to)}).v;`,
    ),
    note('start'),
    parallel.length > 0 ? `noteLater(${id}, ${index}, ${together});` : '',
    waits ?? '',
    throws ? "throw new RangeError('thrown');" : '',
    isModule ? `export const v = ${value};` : `exports.v = ${value};`,
    note('end'),
  ].join('\n');
}

/** What the modules call. `settle()` gives all that was noted of a graph, once nothing more of it will run. */
export const NOTES = `
  const notes = {}, later = {};
  const outcomeOf = (promise) => promise.then((all) => [all].flat().map(({ v }) => v)).catch((error) => (error.cause ?? error).message);
  globalThis.note = (id, text) => (notes[id] ??= []).push(text);
  globalThis.noteLater = (id, index, promise) => (later[id] ??= []).push(outcomeOf(promise).then((value) => [index, value]));
  const settle = async (id) => {
    for (let count; count !== notes[id]?.length; ) {
      count = notes[id]?.length;
      await Promise.all(later[id] ?? []);
      for (let turn = 0; turn < 12; turn++) await new Promise(setImmediate);
    }
    return { notes: notes[id] ?? [], later: (await Promise.all(later[id] ?? [])).sort() };
  };`;

// The floors of src/, from the top. A file imports only from its own part and from lower floors.
const FLOORS = [
  ['index.ts', 'public-types.ts'],
  ['legacy/'],
  ['liftoff.ts'],
  ['cli/'],
  ['launch/'],
  ['settings/'],
  ['config/'],
  ['load/'],
  ['modules/entries/'],
  ['modules/hooks/'],
  ['modules/linker/'],
  ['modules/route/'],
  ['modules/neighbours/'],
  ['modules/imports/'],
  ['modules/refresh/'],
  ['modules/resolve/'],
  ['modules/native/'],
  ['modules/graph/'],
  ['modules/runtimes/'],
  ['typescript/'],
  ['data/'],
  ['discover/', 'respawn/'],
  ['base/'],
];
const anyOf = (parts) => `^src/(${parts.join('|')})`;

module.exports = {
  forbidden: [
    { name: 'no-circle', severity: 'error', from: {}, to: { circular: true } },
    { name: 'no-circle-of-folders', severity: 'error', scope: 'folder', from: {}, to: { circular: true } },
    { name: 'on-a-floor', severity: 'error', from: { path: '^src/', pathNot: anyOf(FLOORS.flat()) }, to: {} },
    { name: 'on-a-floor', severity: 'error', from: {}, to: { path: '^src/', pathNot: anyOf(FLOORS.flat()) } },
    ...FLOORS.flatMap((floor, index) =>
      floor.map((part) => ({
        name: 'points-down',
        severity: 'error',
        from: { path: anyOf([part]) },
        to: { path: '^src/', pathNot: anyOf([part, ...FLOORS.slice(index + 1).flat()]) },
      })),
    ),
  ],
  // Imports of types count, and so does each `import()` that loads on demand.
  options: { tsPreCompilationDeps: true, includeOnly: '^src/' },
};

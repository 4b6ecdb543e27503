// Types as their readers meet them: on hover, and in the declarations that an author's own build emits.
import fs from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compile } from './support/compile';
import { project, read, ROOT } from './support/world';

const AUTHOR = `
  const settings = {
    port: { type: 'number', default: 1 },
    'db.host': { type: 'string' },
    pick: { type: 'function', choices: { one: () => 1 } },
    extra: { type: 'object' },
  } as const satisfies Liftoff.Declarations;
  export const app = new Liftoff({ name: 'a', settings });
  export const plain = new Liftoff({ name: 'a', configName: false });
  export const env = app.buildEnvironment();
  export const plainEnv = plain.prepareAsync();
  export const { settings: values, origins, modulePackage, config, configFiles } = env;
  export const { extensions, sources, resolvers, schema, stopAt, v8flags, configFiles: places } = plain;
  export const { execute, launch, save, run, prepare, handleFlags, on, emit } = app;
  export const { db, pick, extra } = values;
  export const group = (config: Exclude<Liftoff.Config<typeof settings>, Function | Promise<unknown>>) => config.db;
  export const origin = origins.port.source === 'flag' ? origins.port : undefined;
  export const results = [app.explain(), app.describeFlags(), app.watch(env), app.searchConfig(), app.settingsFor(env, '')] as const;
  export const shown = async () => { const { settings, loaders, searches } = await app.explain(); return { settings, loaders, searches }; };
  export const keys = (listener: Parameters<ReturnType<typeof app.watch>['once']>[1]) => listener;
  export const error = new Liftoff.LiftoffError('LIFTOFF_USAGE', '');
  export const { problems, code } = error;
  export const table = Liftoff.extensions;
  export const loader = table['.ts'];
  export const Class = Liftoff;
  export const defineConfig = (config: Liftoff.Config<typeof settings>) => config;
  export const spread = (options: Liftoff.Options, one: Liftoff.Declaration, all: Liftoff.Declarations) => ({ ...options, one, all });
  export const make = <const D extends Liftoff.Declarations>(settings: D) => new Liftoff({ name: 'a', settings });
  export const envOf = <const D extends Liftoff.Declarations>(settings: D) => make(settings).buildEnvironment();
  export class Own extends Liftoff { load2() { return this.buildEnvironment(); } }
  export type Named = [Liftoff.Explanation, Liftoff.Problem, Liftoff.FlagDescription, Liftoff.Declaration];`;

test("an author's declarations name no path inside the package", () => {
  const cwd = project({
    'a.mts': `import Liftoff from 'liftoff-ts';${AUTHOR}`,
    'b.cts': `import Liftoff = require('liftoff-ts');${AUTHOR}`,
    'c.mts': `import { Liftoff } from 'liftoff-ts'; export const app = new Liftoff({ name: 'a' }); export const env = app.buildEnvironment();`,
    'd.mts': `import { app } from './a.mjs'; export const again = app; export const env = app.buildEnvironment();`,
  });
  for (const name of ['package.json', 'dist/types'])
    fs.cpSync(`${ROOT}/${name}`, `${cwd}/node_modules/liftoff-ts/${name}`, { recursive: true });
  expect(compile(cwd, { declaration: true, outDir: 'out' })).toBe('');
  const emitted = ['a.d.mts', 'b.d.cts', 'c.d.mts', 'd.d.mts'].map((name) => read(cwd, 'out', name)).join('');
  expect([...new Set(emitted.match(/liftoff-ts\/[^\s<;,]*/g))]).toEqual([]);
  expect(compile(`${cwd}/out`, { noEmit: true, skipLibCheck: false })).toBe('');
});

test('every public option, field, method and env key has a comment', () => {
  const entry = `${ROOT}/dist/types/public-types.d.ts`;
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, skipLibCheck: true });
  const files = [
    'base/types/options',
    'base/types/settings',
    'base/types/explanation',
    'base/liftoff-error',
    'liftoff',
    'legacy/adapter',
  ];
  const bare = [];
  // Standard Schema is documented by its own site, and the table of value types is not public.
  const isOurs = (node) => !/^(?:Schema|ValueTypes|Details|ItemOf|PresentValueOf|ValueOf)/.test(node.name?.text ?? '');
  const visit = (node) => {
    const isMember = ts.isTypeElement(node) || ts.isClassElement(node);
    const needsOne = isMember && !ts.isIndexSignatureDeclaration(node) && !ts.isAccessor(node);
    if (needsOne && ts.getJSDocCommentsAndTags(node).length === 0) bare.push(node.getText());
    if (isOurs(node)) ts.forEachChild(node, visit);
  };
  program.getTypeChecker();
  for (const file of files) visit(program.getSourceFile(`${ROOT}/dist/types/${file}.d.ts`));
  expect(bare).toEqual([]);
});

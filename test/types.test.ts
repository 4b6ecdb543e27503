import fs from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compile } from './support/compile';
import { installed, link, project, read, ROOT } from './support/world';

const HELPER = `type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  const is = <Expected,>() => <Actual,>(_value: Actual, ..._wrong: Same<Actual, Expected> extends true ? [] : [never]) => {};`;

test('env.settings is inferred from the declaration', () => {
  const source = `
    import Liftoff from 'liftoff-ts';
    import { z } from 'zod';
    ${HELPER}
    const app = new Liftoff({ name: 'hacker', settings: {
      port: { type: 'number', default: 3000 },
      quiet: { type: 'boolean', default: false },
      host: { type: 'string' },
      mode: { type: 'string', choices: ['a', 'b'], required: true },
      tags: { type: 'path', list: true, default: [] },
      'db.pool.size': { type: 'number', choices: [1, 2], default: 1 },
      'db.match': { type: 'regexp' },
      pick: { type: 'function', choices: { one: (n: number) => String(n) }, default: 'one' },
      url: { type: 'string', schema: z.string().transform((text) => new URL(text)), required: true },
    } });
    void app.run((env, args) => {
      const { settings, origins } = env;
      is<number>()(settings.port);
      is<boolean>()(settings.quiet);
      is<string | undefined>()(settings.host);
      is<'a' | 'b'>()(settings.mode);
      is<readonly string[]>()(settings.tags);
      is<1 | 2>()(settings.db.pool.size);
      is<RegExp | undefined>()(settings.db.match);
      is<string>()(settings.pick(1));
      is<URL>()(settings.url);
      is<Liftoff.Origin>()(origins.port);
      is<Liftoff.Origin | undefined>()(origins['db.match']);
      is<string[]>()(args);
      app.watch(env).on('change', (next) => is<number>()(next.settings.port)).close();
      app.execute(env, (same) => is<number>()(same.settings.port));
      // @ts-expect-error frozen
      settings.port = 1;
      // @ts-expect-error not declared
      void settings.other;
    });
    export const general: Liftoff = app;
    // @ts-expect-error a default of the wrong type
    new Liftoff({ name: 'a', settings: { port: { type: 'number', default: 'x' } } });`;
  expect(compile(project({ 'node_modules/liftoff-ts': link(ROOT), 'a.mts': source, ...installed('zod') }))).toBe('');
});

test('code written for @types/liftoff compiles, and so do named imports', () => {
  const commonJs = `
    import Liftoff = require('liftoff-ts');
    const options: Liftoff.Options = { name: 'hacker', extensions: { '.js': null, '.ts': 'ts-node/register' }, v8flags: ['--harmony'] };
    class Tool extends Liftoff {}
    const app: Liftoff = new Tool(options);
    app.on('preload:failure', (name, error) => console.log(name.length, error.message)).on('mine', () => {});
    app.prepare({ cwd: '.' }, (env: Liftoff.LiftoffEnv) => {
      app.execute(env, ['--x'], function (this: Liftoff, env: Liftoff.LiftoffEnv, argv: string[]) { console.log(env.modulePackage.version, argv); });
    });`;
  const module = `
    import { Liftoff, LiftoffError, type LiftoffEnv } from 'liftoff-ts';
    const app: Liftoff = new Liftoff({ name: 'hacker' });
    export const env: LiftoffEnv = await app.prepareAsync();
    export const codeOf = (error: unknown) => error instanceof LiftoffError && error.code;`;
  expect(
    compile(project({ 'node_modules/liftoff-ts': link(ROOT), 'a.cts': commonJs, 'b.mts': module }), {
      skipLibCheck: false,
    }),
  ).toBe('');
});

test('the published types have no any, except in DeclaredChanges and in what an explorer loads', () => {
  const files = fs.readdirSync(`${ROOT}/dist/types`, { recursive: true }).filter((name) => name.endsWith('.d.ts'));
  const code = (name) => read(ROOT, 'dist/types', name).replace(/\/\*[^]*?\*\/|\/\/.*|['"]any['"]|\bany:/g, '');
  expect(files).toContain('index.d.ts');
  const declarations = files.flatMap((name) => code(name).split(/^(?=export |declare |type |interface )/m));
  const withAny = declarations
    .filter((text) => /\bany\b/.test(text))
    .map((text) => /type (\w+)/.exec(text)?.[1] ?? text);
  expect(withAny).toEqual(['DeclaredChanges', 'LoaderResult']);
});

test.each(['cosmiconfig', 'liftoff-ts'])("a tool's use of cosmiconfig's types compiles against %s", (name) => {
  const source = `
    import { cosmiconfig, cosmiconfigSync, defaultLoaders } from '${name}';
    import type { CosmiconfigResult, Loaders, LoaderSync, OptionsSync, PublicExplorer, Transform } from '${name}';
    const parse: LoaderSync = (_file, text) => JSON.parse(text);
    const loaders: Loaders = { '.conf': async (file, text) => (await defaultLoaders['.yaml'](file, text)).tool };
    const transform: Transform = (found) => found && { ...found, config: { port: 80, ...found.config } };
    const explorer: PublicExplorer = cosmiconfig('tool', { loaders, transform, searchStrategy: 'project' });
    const result: CosmiconfigResult = await explorer.search();
    const options: Partial<OptionsSync> = { loaders: { noExt: parse } };
    export const ports: number[] = [result?.config.port, cosmiconfigSync('tool', options).load('a')!.config.port, parse('a', '{}').port];`;
  const files = { 'node_modules/liftoff-ts': link(ROOT), 'a.mts': source, ...installed('cosmiconfig') };
  expect(compile(project(files))).toBe('');
});

test("a command's env has just its keys", () => {
  const source = `
    import Liftoff from 'liftoff-ts';
    ${HELPER}
    const app = new Liftoff({ name: 'a', settings: {
      port: { type: 'number', default: 1 }, 'db.url': { type: 'string' }, 'db.size': { type: 'number', default: 1 },
    } });
    await app.runCommands({
      dev: { settings: ['port', 'db.url'], main: async (env, args) => {
        is<number>()(env.settings.port);
        is<'port' | 'db'>()(null! as keyof typeof env.settings);
        is<'url'>()(null! as keyof typeof env.settings.db);
        is<Liftoff.Origin>()(env.origins.port);
        is<string[]>()(args);
        app.watch(env).on('change', (next) => is<number>()(next.settings.port));
        is<number>()((await app.settingsFor(env, 'a')).settings.port);
      } },
      init: { settings: [], main(env) { is<never>()(null! as keyof typeof env.settings); this.save('a.json', { port: 1 }); } },
      'config show': { description: 'All', main: (env) => is<number>()(env.settings.db.size) },
      bare: { main: (env) => is<number>()(env.settings.db.size) },
    });
    await app.runCommands({ only: { main: (env) => is<number>()(env.settings.port) } });
    await new Liftoff({ name: 'b' }).runCommands({ a: { main: (env) => is<string>()(env.cwd) }, b: { settings: [], main() {} } });
    // @ts-expect-error not declared
    await app.runCommands({ a: { settings: ['prot'], main() {} } });
    // @ts-expect-error no main
    await app.runCommands({ a: { description: 'A' } });
    export class Mine extends Liftoff {
      override watch(env: Liftoff.LiftoffEnv) { return super.watch(env); }
      override settingsFor(env: Liftoff.LiftoffEnv, file: string) { return super.settingsFor(env, file); }
    }
    const declared = { port: { type: 'number', default: 1 } } as const;
    export class Typed extends Liftoff<typeof declared> {
      override watch(env: Liftoff.LiftoffEnv<typeof declared>) { return super.watch(env); }
      override async settingsFor(env: Liftoff.LiftoffEnv<typeof declared>) { return env; }
    }
    export class Generic<D extends Liftoff.Declarations> extends Liftoff<D> {
      override watch(env: Liftoff.LiftoffEnv<D>): Liftoff.Watcher<D> { return super.watch(env); }
    }
    is<number>()((await app.settingsFor(JSON.parse('{}'), 'a')).settings.port);
    export const portOf = <D extends typeof declared>(settings: Liftoff.Settings<D>) => settings.port;
    export const beside = async <T extends Liftoff.Declaration>(x: T) =>
      (await new Liftoff({ name: 'a', settings: { x, port: declared.port } }).prepareAsync()).settings.port;
    export const start = <D extends Liftoff.Declarations>(tool: Liftoff<D>) =>
      tool.runCommands({ dev: { main: (env) => tool.watch(env) } });
    export const nameOf = ({ origins }: Liftoff.WithSettings<typeof declared | { url: { type: 'string'; default: '' } }>) =>
      'port' in origins ? origins.port.name : origins.url.name;
    export const watch: typeof app.watch = app.watch.bind(app);
    export const mock: typeof app.settingsFor = async (env) => ({ settings: env.settings, origins: env.origins });`;
  expect(compile(project({ 'node_modules/liftoff-ts': link(ROOT), 'a.mts': source }))).toBe('');
});

test('declarations, origins, configs, changes and changed keys are checked', () => {
  const source = `
    import Liftoff from 'liftoff-ts';
    ${HELPER}
    const settings = {
      port: { type: 'number', default: 1, env: ['PORT'], flag: false },
      'db.mode': { type: 'string', choices: ['a', 'b'], default: 'a' },
      labels: { type: 'object' },
      plugins: { type: 'any', list: true, default: [] },
      force: { type: 'boolean', file: false },
    } as const satisfies Liftoff.Declarations;
    const app = new Liftoff({ name: 'a', settings, dotenv: 'cascade', profileFlag: 'env' });
    const env = await app.prepareAsync({ profiles: ['ci'], reload: true });
    is<Liftoff.Settings<typeof settings>>()(env.settings);
    is<readonly unknown[]>()(env.settings.plugins);
    is<'a' | 'b'>()((await app.settingsFor(env, 'a.js')).settings.db.mode);
    const origin = env.origins.port;
    is<string | undefined>()(origin.name);
    if (origin.source === 'dotenv') is<string>()(origin.variable);
    if (origin.source === 'env') is<string>()(origin.name);
    app.watch(env).on('change', (_env, keys) => is<keyof typeof settings>()(keys[0]));

    app.save({ scope: 'user' }, { port: '1', db: { mode: 'a' }, 'db.mode': 'b', 'labels.team': 'a', extends: './a', $env: {} });
    app.save('a.json', { [process.argv[2]]: 1 });
    app.save('a.json', JSON.parse('{}') as Record<string, unknown>);

    const define = (config: Liftoff.Config<typeof settings>) => config;
    define({ port: 1, db: { mode: 'b' }, plugins: [() => {}], extends: './a', $env: { ci: { 'db.mode': 'a' } } });
    define(async ({ profiles }) => ({ port: profiles.length }));
    // @ts-expect-error a bad choice
    define({ db: { mode: 'c' } });
    // @ts-expect-error not for files
    define({ force: true });

    // Code that is generic in the declaration, or whose declaration is not constant, still compiles.
    export const make = <D extends Liftoff.Declarations>(options: Liftoff.Options<D>) => new Liftoff(options);
    export const wrap = <D extends Liftoff.Declarations>(settings: D) => new Liftoff({ name: 'a', settings });
    const loose = { mode: { type: 'string' as const, choices: ['a', 'b'], default: 'a' } };
    new Liftoff({ name: 'a', settings: loose });
    const narrow = { mode: { type: 'string' as const, choices: ['a', 'b'] as const, default: process.env.MODE ?? 'a' } };
    new Liftoff({ name: 'a', settings: narrow });`;
  expect(compile(project({ 'node_modules/liftoff-ts': link(ROOT), 'a.mts': source }))).toBe('');
});

const TOOL = `import Liftoff from 'liftoff-ts';
  const settings = { port: { type: 'number', default: 1 }, 'db.host': { type: 'string' } } as const;
  const app = new Liftoff({ name: 'a', settings });`;

test('a mistake in the options is reported at that option', () => {
  const lines = [
    "import Liftoff from 'liftoff-ts';",
    "new Liftoff({ name: 'a', v8flag: true });",
    "new Liftoff({ name: 'a', configName: false, dotenv: 'cascde' });",
    "new Liftoff({ name: 'a', configName: true });",
    "new Liftoff({ name: 'a', settings: { port: { type: 'nmber' } } });",
  ];
  const printed = compile(project({ 'node_modules/liftoff-ts': link(ROOT), 'a.mts': lines.join('\n') }));
  const blamed = Array.from(
    printed.matchAll(/^a\.mts\((\d+),(\d+)\)/gm),
    ([, line, column]) => lines[line - 1].slice(column - 1).split(':', 1)[0],
  );
  expect(blamed).toEqual(['v8flag', 'dotenv', 'configName', 'type']);
  expect(printed).toContain("Did you mean to write 'v8flags'?");
  expect(printed).not.toContain('No overload');
});

test('a tool with no main config compiles, with its options in place or apart', () => {
  const source = `${TOOL}
    export const port: number = new Liftoff({ name: 'a', configName: false, settings }).buildEnvironment().settings.port;
    const options: Liftoff.Options<typeof settings, false> = { name: 'a', configName: false, settings };
    export const name: string = new Liftoff(options).configName;`;
  expect(compile(project({ 'node_modules/liftoff-ts': link(ROOT), 'a.mts': source }))).toBe('');
});

test('an editor offers the declared keys to save', () => {
  const source = `${TOOL}\napp.save('a.json', {  });`;
  const file = `${project({ 'node_modules/liftoff-ts': link(ROOT), 'a.mts': source })}/a.mts`;
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(read(name)),
    getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, strict: true }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const { entries } = service.getCompletionsAtPosition(file, source.length - ' });'.length, {});
  expect(entries.map(({ name }) => name)).toEqual(expect.arrayContaining(['port', 'db', '"db.host"']));
});

test('a tool typed for cosmiconfig compiles, and can name what it exports', () => {
  const source = `
    import { cosmiconfig, cosmiconfigSync, defaultLoaders, defaultLoadersSync, getDefaultSearchPlaces } from 'liftoff-ts';
    import type { CosmiconfigResult, LoaderSync, OptionsSync, PublicExplorer } from 'liftoff-ts';
    const loader: cosmiconfig.Loader = async (filepath, content) => ({ filepath, content });
    const yaml: LoaderSync = defaultLoadersSync['.yaml'];
    const options: Partial<cosmiconfig.Options> = { loaders: { '.a': loader, noExt: defaultLoaders['.json'] }, transform: async (found) => found };
    const sync: Partial<OptionsSync> = { searchPlaces: [...getDefaultSearchPlaces('a'), 'a.b'], loaders: { '.b': yaml } };
    export const explorer = cosmiconfig('a', options) satisfies PublicExplorer;
    export const found = cosmiconfigSync('a', sync).search() satisfies CosmiconfigResult;
    export const config: cosmiconfig.Config = found?.config;
    export const watched = found?.dependencies;
    export const loaders = { ...defaultLoaders, loader };
    // @ts-expect-error a sync explorer cannot wait for a transform
    cosmiconfigSync('a', { transform: async (found) => found });`;
  const cwd = project({ 'node_modules/liftoff-ts': link(ROOT), 'a.mts': source });
  expect(compile(cwd, { declaration: true, skipLibCheck: false, noUncheckedIndexedAccess: true })).toBe('');
});

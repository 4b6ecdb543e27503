// Programs that compiled against a release, by its commit. They must compile for ever, so none may be edited.
import { expect, test } from 'vitest';
import { compile } from './support/compile';
import { link, project, ROOT } from './support/world';

const TOOL = `import Liftoff from 'liftoff-ts';
  const settings = { port: { type: 'number', default: 1 }, 'db.host': { type: 'string' } } as const;
  const app = new Liftoff({ name: 'a', settings });
  const env = app.buildEnvironment();`;

const PROGRAMS = {
  '6c552a3': `
    app.save('a.json', { lastCheck: 1, retired: undefined, db: { other: 1 } });
    app.save('a.json', { db: process.argv[2] as unknown });
    export const put = <D extends Liftoff.Declarations>(tool: Liftoff<D>, key: string) => tool.save('a.json', { [key]: 1 });
    export const changes: Parameters<typeof app.save>[1] = { port: 1, other: 2, db: { other: 3 } };
    export class Own<D extends Liftoff.Declarations> extends Liftoff<D> {
      override save(file: string, changes: Readonly<Record<string, unknown>>) { super.save(file, changes); }
    }
    app.watch(env).on('change', (_env, keys) => {
      const all: string[] = keys.concat('other');
      return [all, process.argv.some((word) => keys.includes(word)), keys.indexOf('other')];
    });
    const withQuiet = <const D extends Liftoff.Declarations>(own: D) =>
      new Liftoff({ name: 'a', settings: { ...own, quiet: { type: 'boolean', default: false } } });
    export const port: number = withQuiet(settings).buildEnvironment().settings.port;
    export const nameOf = (options: Liftoff.Options): string | undefined => options.configName;
    export const asOptions = (given: NonNullable<ConstructorParameters<typeof Liftoff>[0]>): Liftoff.Options => given;
    export class Passing extends Liftoff {
      constructor(...given: ConstructorParameters<typeof Liftoff>) { super(...given); }
    }
    export const any: InstanceType<typeof Liftoff> = new Passing({ name: 'a' });
    enum Level { Low = 'low' }
    new Liftoff({ name: 'a', settings: { level: { type: 'string', choices: Object.values(Level), default: 'low' } } });`,

  fc691fe: `
    declare const untyped: any, byName: Record<string, any>;
    declare const grouped: Record<string, Liftoff.Declarations[string] & { heading?: string }>;
    new Liftoff({ name: 'a', settings: byName });
    new Liftoff({ name: 'a', settings: grouped });
    new Liftoff({ name: 'a', settings: { level: { type: 'number', choices: untyped, default: 1 } } });
    export const switches = <Key extends string>(all: Record<Key, { type: 'boolean' }>) => new Liftoff({ name: 'a', settings: all });
    declare function firstOf<Item>(list: readonly Item[]): Item;
    app.watch(env).on('change', (next, keys) => {
      const declared: (keyof typeof settings)[] = keys.concat(keys, 'port');
      return [declared, next.origins[firstOf(keys)], [...new Set(keys)].map((key) => next.origins[key])];
    });
    export const hostOf = ({ db }: Parameters<typeof app.save>[1]) => db?.host;
    app.save({ scope: 'user' }, { port: 2 });
    export const define = (config: Liftoff.Config<typeof settings>) => config;`,

  a13e37b: `
    export const bare = new Liftoff<typeof settings>({ name: 'a', configName: false, settings });
    export class Bare<D extends Liftoff.Declarations> extends Liftoff<D> {
      constructor(own: D) { super({ name: 'a', configName: false, settings: own }); }
    }
    const checked: Liftoff.Checked<typeof settings> = settings;
    const options: Liftoff.CheckedOptions<typeof settings, false> = { name: 'a', configName: false, settings: checked };
    export const port: number = new Liftoff(options).buildEnvironment().settings.port;
    export const changes: Liftoff.Changes<typeof settings> = { db: process.argv[2] as unknown, other: 1 };
    export const save = (given: Liftoff.Changes<typeof settings>) => app.save('a.json', given);
    export const has = (keys: Liftoff.ChangedKeys<typeof settings>, word: string) => keys.includes(word);
    export const found: Liftoff.FoundConfig | null = await app.searchConfig('.');
    void env;`,

  'a13e37b-inferred': `
    export let tool: InstanceType<typeof Liftoff>;
    tool = new Liftoff({ name: 'a', configName: false, settings });
    export const make = (): InstanceType<typeof Liftoff> => new Liftoff({ name: 'a', configName: false });
    let pending: Liftoff.ChangedKeys<typeof settings> = [];
    app.watch(env).on('change', (_env, keys) => (pending = keys));
    const set = (changes: Parameters<typeof app.save>[1]) => app.save('a.json', changes);
    set({ db: 'sqlite' });
    export const sectionsOf = (changes: Liftoff.Changes<typeof settings>) => changes.$env;`,

  1250604: `
    const changes: Liftoff.DeclaredChanges<typeof settings> = { db: { host: 'x' }, other: 1 };
    app.save('a.json', { ...changes, before: changes.db?.host });
    export const port: number = app.buildEnvironment({ overrides: { port: 1 } }).settings.port;
    const loader: Liftoff.cosmiconfig.Loader = (_file, text) => text;
    const transform: Liftoff.TransformSync = (found) => found && { ...found, config: 1 };
    export const config: Liftoff.cosmiconfig.Config = Liftoff.cosmiconfigSync('a', { loaders: { '.x': loader }, transform }).search()?.config;
    export class Tool extends Liftoff {
      override async run(main: Parameters<Liftoff['run']>[0]) { await super.run(main); }
    }
    void env;`,
};

test('programs written against earlier releases still compile', () => {
  const files = Object.entries(PROGRAMS).map(([release, source]) => [`${release}.mts`, TOOL + source]);
  const cwd = project({ 'node_modules/liftoff-ts': link(ROOT), ...Object.fromEntries(files) });
  expect(compile(cwd, { declaration: true })).toBe('');
});

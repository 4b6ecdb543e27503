import fs from 'node:fs';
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
  expect(compile(project({ 'node_modules/liftoff-ts': link(ROOT), 'a.cts': commonJs, 'b.mts': module }))).toBe('');
});

test('the published types have no any', () => {
  const files = fs.readdirSync(`${ROOT}/dist/types`, { recursive: true }).filter((name) => name.endsWith('.d.ts'));
  const code = (name) => read(ROOT, 'dist/types', name).replace(/\/\*[^]*?\*\/|\/\/.*/g, '');
  expect(files).toContain('index.d.ts');
  expect(files.filter((name) => /\bany\b/.test(code(name)))).toEqual([]);
});

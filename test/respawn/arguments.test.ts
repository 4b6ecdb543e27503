import fc from 'fast-check';
import { expect, test } from 'vitest';
import { printedBy, project, script, seeded } from '../support/world';

const reporter = (options, forced = '[]') =>
  script(`
    const app = new Liftoff({ name: 'hacker', ${options} });
    app.prepare({}, (env) => app.execute(env, ${forced}, (env, argv) => console.log(JSON.stringify([process.execArgv, argv.slice(2)]))));`);

test('each argument reaches node or the tool exactly once, in order, byte for byte', () => {
  const bin = reporter(
    `v8flags: ['--expose-gc', '--stack-trace-limit', '--require', '--no-lazy'], ownFlags: ['--no-lazy']`,
  );
  const forNode = fc.constantFrom(
    ['--expose-gc'],
    ['--expose_gc'],
    ['--stack_trace_limit=7'],
    ['--require', 'node:os'],
  );
  const text = fc.string({ unit: 'grapheme' }).filter((each) => each !== '--' && !each.includes('\0'));
  const forTool = fc.oneof(text, fc.constantFrom('', '-', '--no-lazy', '--expose-gcx', '--a=b c', '$HOME', '"\n'));
  const item = fc.oneof(fc.record({ forNode }), fc.record({ forTool }));
  const tail = fc.option(
    fc.array(fc.oneof(text, fc.constantFrom('--expose-gc', '--', '--no-respawning')), { maxLength: 3 }),
  );
  fc.assert(
    fc.property(fc.array(item, { maxLength: 7 }), tail, (items, after) => {
      const rest = after ? ['--', ...after] : [];
      const args = [...items.flatMap((each) => each.forNode ?? each.forTool), ...rest];
      expect(printedBy([bin, ...args])).toEqual([
        items.flatMap((each) => each.forNode ?? []),
        [...items.flatMap((each) => each.forTool ?? []), ...rest],
      ]);
    }),
    seeded(40),
  );
});

test("node gets the parent's flags, then forced ones, then typed ones", () => {
  const bin = reporter('v8flags: true', `'--no-deprecation'`);
  expect(printedBy(['--no-warnings', bin, '--max-old-space-size', '99', 'a', '--title', 'b', '--expose-gc'])).toEqual([
    ['--no-warnings', '--no-deprecation', '--max-old-space-size=99', '--title', 'b', '--expose-gc'],
    ['a'],
  ]);
});

test('an unwritable home and temp folder do not stop the launch', () => {
  const file = `${project({ file: '' })}/file`;
  const env = { HOME: file, TMPDIR: file };
  expect(printedBy([reporter('v8flags: true'), '--expose-gc'], { env })).toEqual([['--expose-gc'], []]);
});

test('any other error of the v8flags function is thrown', () => {
  const bin = script(`
    process.on('uncaughtException', ({ code, cause }) => console.log(JSON.stringify([code, cause.message])));
    const app = new Liftoff({ name: 'hacker', v8flags: (done) => done(new Error('no')) });
    app.prepare({}, (env) => app.execute(env, () => {}));`);
  expect(printedBy([bin, '-x'])).toEqual(['LIFTOFF_NODE_FLAGS', 'no']);
});

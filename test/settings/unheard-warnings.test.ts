import { expect, test } from 'vitest';
import { node, project, script } from '../support/world';

const stderrOf = (source, files = { '.hackerrc.json': { prot: 2 } }) =>
  node([script(source)], { cwd: project(files) }).stderr;
const app = `new Liftoff({ name: 'hacker', settings: { port: { type: 'number' } } })`;

test.each(['prepareAsync()', 'prepare({}, () => {})', 'run(() => {})'])('%s prints a warning once', (call) => {
  expect(stderrOf(`${app}.${call};`)).toMatch(/^hacker: warning: .*prot.*port.*\n {2}1 \| .*\n$/);
});

test('a listener, explain and a tool without settings print none', () => {
  expect(stderrOf(`${app}.on('warning', () => {}).prepareAsync();`)).toBe('');
  expect(stderrOf(`${app}.explain();`)).toBe('');
  expect(
    stderrOf(`new Liftoff({ name: 'hacker' }).prepareAsync();`, { 'hackerfile.js': '', 'hackerfile.json': {} }),
  ).toBe('');
});

test("c12's $production is pointed to $env", () => {
  expect(stderrOf(`${app}.prepareAsync();`, { '.hackerrc.json': { $production: { port: 1 } } })).toContain(
    'under "production" in "$env"',
  );
});

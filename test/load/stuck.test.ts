import { expect, test } from 'vitest';
import { launch } from '../support/launch';
import { node, project, script, started, write } from '../support/world';

const FOR_EVER = 'new Promise(() => {})';
const OPTIONS = `{ name: 'hacker', configName: false, stopAt: '.', settings: { port: { type: 'number' } } }`;

test.each([
  ['hacker.config.mjs', `export default await ${FOR_EVER};`],
  ['hacker.config.ts', `export default await ${FOR_EVER};`],
  ['hacker.config.cjs', `module.exports = ${FOR_EVER};`],
  ['hacker.config.js', `module.exports = () => ${FOR_EVER};`],
])('a %s that never finishes is named, and the tool fails', (name, source) => {
  const bin = script(`await new Liftoff(${OPTIONS}).run(() => console.log('main'));`, 'bin.mjs');
  expect(node([bin], { cwd: project({ [name]: source }) })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(`${name} never finished`),
  });
});

test('a preload that never finishes is a failure, and the launch goes on', () => {
  const { value, events } = launch({ 'a.mjs': `await ${FOR_EVER};` }, '1', { prepare: "{ preload: './a.mjs' }" });
  expect([value, events]).toEqual([1, [expect.stringMatching(/^preload:failure.*a\.mjs never finished/)]]);
});

test('a config that waits for one that is stuck can catch its error', () => {
  const files = {
    'a.mjs': "export default await app.loadAsync('b.mjs').catch(({ path }) => path);",
    'b.mjs': `await ${FOR_EVER};`,
  };
  expect(launch(files, "await (globalThis.app = app).loadAsync('a.mjs')").value).toMatch(/b\.mjs$/);
});

test.each([
  ['with nothing else to do', '', /never finished/],
  ['in a server', 'setInterval(() => {}, 1000);', /stuck/],
])('%s, a watcher goes on to the save after one that never finishes', async (_name, busy, sign) => {
  const cwd = project({ 'hacker.config.mjs': 'export default { port: 1 };' });
  const bin = script(
    `${busy} const app = new Liftoff(${OPTIONS});
    app.watch(app.buildEnvironment()).on('error', ({ message }) => console.log(message)).on('change', (env) => console.log('port', env.settings.port));
    console.log('watching');`,
  );
  const { prints } = started(process.execPath, [bin], { cwd });
  await prints('watching');
  write(cwd, { 'hacker.config.mjs': `console.log('stuck'); await ${FOR_EVER};` });
  await prints(sign);
  write(cwd, { 'hacker.config.mjs': 'export default { port: 2 };' });
  await prints('port 2');
});

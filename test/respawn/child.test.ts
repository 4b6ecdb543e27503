import net from 'node:net';
import { expect, test } from 'vitest';
import { has, node, printedBy, script, started } from '../support/world';

const tool = (body, options = '') =>
  script(`
    const app = new Liftoff({ name: 'hacker', v8flags: ['--expose-gc', '--inspect'], ${options} });
    app.prepare({}, (env) => app.execute(env, () => { ${body} }));`);

const cleansUpAfter = (signal) =>
  tool(`
    let count = 0;
    process.on('${signal}', () => count++ || setTimeout(() => { console.log('cleaned after ' + count); process.exit(7); }, 400));
    setInterval(() => {}, 1000);
    console.log('ready');`);

test('the exit code and a fatal signal are mirrored', () => {
  expect(node([tool('process.exitCode = 42'), '--expose-gc']).status).toBe(42);
  expect(node([tool('process.kill(process.pid, "SIGTERM")'), '--expose-gc']).signal).toBe('SIGTERM');
});

test.each(
  ['SIGTERM', 'SIGHUP', 'SIGINT'].flatMap((signal) => [
    [signal, 'parent', 1],
    [signal, 'group', -1],
  ]),
)('%s to the %s reaches the child once, and the parent waits for it', async (signal, _target, sign) => {
  const { child, prints, ended, output } = started(process.execPath, [cleansUpAfter(signal), '--expose-gc']);
  await prints('ready');
  process.kill(sign * child.pid, signal);
  expect(await ended).toEqual({ status: 7, signal: null });
  expect(output()).toContain('cleaned after 1');
});

test('a child with no handler dies of the signal, and so does the parent', async () => {
  const { child, prints, ended } = started(process.execPath, [
    tool('console.log("ready"); setInterval(() => {}, 1000)'),
    '--expose-gc',
  ]);
  await prints('ready');
  child.kill('SIGTERM');
  expect(await ended).toEqual({ status: null, signal: 'SIGTERM' });
});

test.skipIf(!has('script') || process.platform !== 'linux')(
  'Ctrl-C on a terminal arrives once, and the prompt waits',
  async () => {
    const command = `exec '${process.execPath}' '${cleansUpAfter('SIGINT')}' --expose-gc`;
    const { child, prints, ended, output } = started('script', ['-qec', command, '/dev/null']);
    await prints('ready');
    child.stdin.write('\x03');
    expect((await ended).status).toBe(7);
    expect(output()).toContain('cleaned after 1');
  },
);

test.each(['child', 'replace'])('stdin and large piped output pass whole with respawn: %s', (mode) => {
  const input = 'line of text\n'.repeat(400_000);
  const { stdout } = node([tool('process.stdin.pipe(process.stdout)', `respawn: '${mode}'`), '--expose-gc'], { input });
  expect(stdout === input).toBe(true);
});

test('a respawned tool can start another that respawns', () => {
  const inner = tool('console.log(JSON.stringify(typeof gc))');
  const outer = tool(
    `require('child_process').spawnSync(process.execPath, ['${inner}', '--expose-gc'], { stdio: 'inherit' })`,
  );
  expect(printedBy([outer, '--expose-gc'])).toBe('function');
});

test.each(['typed', 'inherited'])('--inspect, %s, ends up on the child with no clash', async (how) => {
  const server = net.createServer().listen(0, '127.0.0.1');
  await new Promise((resolve) => server.on('listening', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  const bin = tool(`console.log(JSON.stringify([typeof gc, require('inspector').url()]))`);
  const flag = `--inspect=127.0.0.1:${port}`;
  const args = how === 'typed' ? [bin, flag] : [flag, bin];
  expect(printedBy([...args, '--expose-gc'])).toEqual(['function', expect.stringContaining(`:${port}/`)]);
});

test("'replace' leaves no parent where Node has execve, and falls back to a child elsewhere", () => {
  const bin = tool('console.log(JSON.stringify([typeof gc, process.ppid]))', `respawn: 'replace'`);
  const [gc, parent] = printedBy([bin, '--expose-gc']);
  expect([gc, parent === process.pid]).toEqual(['function', 'execve' in process]);
});

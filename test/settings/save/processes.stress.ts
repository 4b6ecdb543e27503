import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Liftoff, project, read, script, started } from '../../support/world';

const plain = new Liftoff({ name: 'hacker' });

test('processes that save different keys lose none', async () => {
  const cwd = project();
  const bin = script(
    `for (let n = 0; n < 40; n++) new Liftoff({ name: 'a' }).save('a.json', { [process.argv[2] + n]: n });`,
  );
  const results = await Promise.all(
    ['a', 'b', 'c', 'd'].map((name) => started(process.execPath, [bin, name], { cwd }).ended),
  );
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0, 0]);
  expect(Object.keys(plain.load(`${cwd}/a.json`))).toHaveLength(160);
});

test('a save that is killed leaves a whole file, and does not block the next', async () => {
  const cwd = project({ 'a.json': { filler: 'x'.repeat(300_000), m: 0, n: 0 } });
  const bin = script(
    `for (let n = 1; ; n++) { new Liftoff({ name: 'a' }).save('a.json', { m: n, n }); console.log('saved'); }`,
  );
  for (let delay = 0; delay < 30; delay += 3) {
    const { child, prints, ended } = started(process.execPath, [bin], { cwd });
    await prints('saved');
    setTimeout(() => child.kill('SIGKILL'), delay);
    await ended;
    const { filler, m, n } = JSON.parse(read(cwd, 'a.json'));
    expect([filler.length, m]).toEqual([300_000, n]);
  }
  plain.save(`${cwd}/a.json`, { n: -1 });
  expect(fs.readdirSync(cwd)).toEqual(['a.json']);
});

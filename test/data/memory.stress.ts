import { expect, test } from 'vitest';
import { node, project, script } from '../support/world';

const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index.toString(36))).join('');

// The shapes that cost most for their size, each as a function of its number of entries.
const SHAPES = {
  'keys.toml': (n) => `[table]\n${repeat(n, (id) => `k${id}=1\n`)}`,
  'tables.toml': (n) => repeat(n, (id) => `[table.k${id}]\nv${id}=1\n`),
  'keys.ini': (n) => `[table]\n${repeat(n, (id) => `k${id}=1\n`)}`,
  'sections.ini': (n) => repeat(n, (id) => `[table.k${id}]\nv${id}=1\n`),
  'unknown.yaml': (n) => `typo: 1\ntable:\n${repeat(n, (id) => ` k${id}:\n  v${id}: 1\n`)}`,
  'strays.yaml': (n) => repeat(n, (id) => `k${id}: 1\n`),
  'objects.json': (n) => `{"table":{${repeat(n, (id) => `"k${id}":{"v${id}":1},`)}"z":1}}`,
  'lists.yaml': (n) => `table:\n a:\n${repeat(n, (id) => `  - v${id}: 1\n`)}`,
  'numbers.json': (n) => `{"table":{"a":[${repeat(n * 8, () => '1.5,')}1]}}`,
  'variables.env': (n) => repeat(n * 3, (id) => `K${id}=1\n`),
  'spaced.env': (n) => '\n'.repeat(20) + repeat(n * 3, (id) => `K${id}=${id}\n`),
  'objects.json5': (n) => `{table:{${repeat(n, (id) => `k${id}:{v${id}:1},`)}}}`,
};

test.each(Object.keys(SHAPES))('under a small heap, %s of any size loads or is refused', (name) => {
  const bin = script(`
    new Liftoff({ name: 'hacker', settings: { table: { type: 'object' } } })
      .prepareAsync().then(() => console.log('loaded'), (error) => console.log(error.code));`);
  const outcomes = [];
  // Up in small steps to the first refusal, so that the largest file that is let in is tried.
  for (let entries = 10_000; !outcomes.includes('LIFTOFF_LIMIT'); entries = Math.round(entries * 1.5)) {
    const file = name.endsWith('.env') ? '.env' : `.hackerrc.${name.split('.')[1]}`;
    const cwd = project({ [file]: SHAPES[name](entries) });
    const { status, stdout } = node(['--max-old-space-size=64', bin], { cwd });
    expect([status, stdout], `${entries} entries`).toEqual([0, expect.stringMatching(/^(?:loaded|LIFTOFF_LIMIT)\n$/)]);
    outcomes.push(stdout.trim());
  }
  expect(outcomes[0]).toBe('loaded');
});

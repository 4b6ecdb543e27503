import { parseArgs } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainTokens } from '../../src/cli/tokens';
import { seeded } from '../support/world';

const options = { out: { type: 'string', short: 'o' }, color: { type: 'boolean' } };
const plain = fc.constantFrom('--out', '--color', 'a', '', 'b=c');
const odd = fc.constantFrom('--', '-', '-o', '--out=a', '--other', '--constructor', '---out');

test('the shortcut splits a command line as parseArgs does, or gives up', () => {
  const lines = fc.sample(fc.array(fc.oneof({ arbitrary: plain, weight: 5 }, odd), { maxLength: 6 }), seeded(2000));
  const taken = lines.filter((args) => plainTokens(args, options));
  expect(taken.length).toBeGreaterThan(1000);
  for (const args of taken)
    expect(parseArgs({ args, options, strict: false, tokens: true }).tokens).toMatchObject(plainTokens(args, options));
});

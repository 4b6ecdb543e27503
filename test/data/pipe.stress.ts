import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { envIn, has, project } from '../support/world';

test.runIf(has('mkfifo'))('a pipe that nobody writes to is an error, not a hang', () => {
  const cwd = project({ 'package.json': {} });
  execFileSync('mkfifo', [`${cwd}/.env`]);
  const settings = { port: { type: 'number' } };
  expect(() => envIn(cwd, { settings })).toThrow(/\.env\n.*nothing wrote to it within 10 seconds/);
});

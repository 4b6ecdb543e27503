import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cleanEnv, has, node, project, script, started } from '../support/world';

const HOSTILE = `it's [a]: "b" \\ $(touch ran) \`touch ran\` (touch ran)\n; touch ran`;
const settings = {
  mode: { type: 'string', short: 'm', choices: ['fast', 'two words', '$(touch ran)', "o'k"], description: HOSTILE },
  color: { type: 'boolean', description: HOSTILE },
  token: { type: 'string', secret: true },
};

function withScript(shell) {
  const bin = script(`new Liftoff({ name: 'hacker', settings: ${JSON.stringify(settings)} }).run(() => {});`);
  return project({ completion: node([bin, '--completion', shell]).stdout, 'bin/hacker': '' });
}

describe.each([
  ['bash', 'bash --norc -i', 'source completion'],
  ['zsh', 'zsh -f -i', 'autoload -U compinit; compinit -uD; source completion'],
])('%s', (shell, command, setUp) => {
  test.skipIf(!has(shell) || !has('script') || process.platform !== 'linux')(
    'Tab completes flags and choices, as text',
    async () => {
      const cwd = withScript(shell);
      const { child, prints } = started('script', ['-qec', command, '/dev/null'], { cwd, env: { TERM: 'xterm' } });
      child.stdin.write(`${setUp}; hacker() { printf '<%s>' "$@"; }; echo re''ady\n`);
      await prints('ready');
      for (const [typed, completed] of [
        ['--mo\tf\t', /<--mode(?:><|=)fast>/],
        ['--no-c\t', '<--no-color>'],
        ['-m tw\t', '<-m><two words>'],
        ['--mode=o\t', "<--mode=o'k>"],
        ['--mode \\$\t', '<--mode><$(touch ran)>'],
        ['--completion z\t', '<--completion><zsh>'],
        ['--tok\t', '<--tok>'],
      ]) {
        child.stdin.write(`hacker ${typed}\n`);
        await prints(completed);
      }
      expect(fs.existsSync(`${cwd}/ran`)).toBe(false);
    },
  );
});

test.skipIf(!has('fish'))('fish completes flags and choices, as text', () => {
  const cwd = withScript('fish');
  const complete = (line) =>
    execFileSync('fish', ['-c', `function hacker; end; source completion; complete -C 'hacker ${line}'`], {
      cwd,
      env: cleanEnv(),
      encoding: 'utf8',
    });
  expect(complete('--mo')).toContain(`--mode\t${HOSTILE.replace('\n', ' ')}`);
  expect(
    complete('--mode ')
      .trim()
      .split('\n')
      .map((line) => line.split('\t')[0])
      .sort(),
  ).toEqual([...settings.mode.choices].sort());
  expect(complete('--')).not.toContain('token');
  expect(fs.existsSync(`${cwd}/ran`)).toBe(false);
});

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

const COMMANDS = `{
  build: { description: ${JSON.stringify(HOSTILE)}, settings: ['mode'], main() {} },
  'test:unit': { settings: ['color'], main() {} },
  'config set': { description: ${JSON.stringify(HOSTILE)}, settings: [], main() {} },
  'config path': { settings: ['color'], main() {} },
}`;

function withScript(shell, call = 'run(() => {})') {
  const bin = script(`new Liftoff({ name: 'hacker', settings: ${JSON.stringify(settings)} }).${call};`);
  return project({ completion: node([bin, '--completion', shell]).stdout, 'bin/hacker': '' });
}

describe.each([
  ['bash', 'bash --norc -i', 'source completion'],
  ['zsh', 'zsh -f -i', 'autoload -U compinit; compinit -uD; source completion'],
])('%s', (shell, command, setUp) => {
  const inShell = test.skipIf(!has(shell) || !has('script') || process.platform !== 'linux');

  async function expectCompleted(cwd, lines) {
    const { child, prints } = started('script', ['-qec', command, '/dev/null'], { cwd, env: { TERM: 'xterm' } });
    child.stdin.write(`${setUp}; hacker() { printf '<%s>' "$@"; }; echo re''ady\n`);
    await prints('ready');
    for (const [typed, completed] of lines) {
      child.stdin.write(`hacker ${typed}\n`);
      await prints(completed);
    }
    expect(fs.existsSync(`${cwd}/ran`)).toBe(false);
  }

  inShell('Tab completes flags and choices, as text', () =>
    expectCompleted(withScript(shell), [
      ['--mo\tf\t', /<--mode(?:><|=)fast>/],
      ['--no-c\t', '<--no-color>'],
      ['-m tw\t', '<-m><two words>'],
      ['--mode=o\t', "<--mode=o'k>"],
      ['--mode \\$\t', '<--mode><$(touch ran)>'],
      ['--completion z\t', '<--completion><zsh>'],
      ['--tok\t', '<--tok>'],
    ]),
  );

  inShell("Tab completes commands, their second words and each one's flags", () =>
    expectCompleted(withScript(shell, `runCommands(${COMMANDS})`), [
      ['bu\t--mo\tf\t', /<build><--mode(?:><|=)fast>/],
      ['con\ts\t', '<config><set>'],
      ['--cwd build config p\t--no-c\t', '<config><path><--no-color>'],
      ['build --no-c\t', '<build><--no-c>'],
      ['test:u\t--no-c\t', '<test:unit><--no-color>'],
      ['config set --ver\t', '<set><--version>'],
      ['build compl\t', '<build><completion>'],
      ['config \tset x', '<config><set><x>'],
    ]),
  );
});

const fishCompleter = (cwd) => (line) =>
  execFileSync('fish', ['-c', `function hacker; end; source completion; complete -C 'hacker ${line}'`], {
    cwd,
    env: cleanEnv(),
    encoding: 'utf8',
  });

test.skipIf(!has('fish'))("fish completes commands, their second words and each one's flags", () => {
  const cwd = withScript('fish', `runCommands(${COMMANDS})`);
  const complete = fishCompleter(cwd);
  const description = HOSTILE.replace('\n', ' ');
  expect(complete('')).toBe(`build\t${description}\nconfig\ntest:unit\n`);
  expect(complete('--cwd build config ')).toBe(`path\nset\t${description}\n`);
  expect(complete('build --')).toMatch(/^(?![^]*--color)[^]*--mode/);
  expect(complete('config path --')).toMatch(/^(?![^]*--mode)[^]*--color/);
  expect(complete('build compl')).toBe('completion\n');
  expect(fs.existsSync(`${cwd}/ran`)).toBe(false);
});

test.skipIf(!has('fish'))('fish completes flags and choices, as text', () => {
  const cwd = withScript('fish');
  const complete = fishCompleter(cwd);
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

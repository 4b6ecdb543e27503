// A code block whose first line is a comment with a file name is that file. A console block is run among those files.
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { compile } from './support/compile';
import { has, installed, link, project, read, ROOT, started } from './support/world';

const PAGES = ['README.md', 'CONTRIBUTING.md', ...fs.readdirSync(`${ROOT}/docs`).map((name) => `docs/${name}`)];
const blocksOf = (page) =>
  [...read(ROOT, page).matchAll(/^```(\w*)\n([^]*?)^```$/gm)].map(([, language, text]) => ({ language, text }));

function projectOf(page) {
  const files = {
    'package.json': {},
    'node_modules/liftoff-ts': link(ROOT),
    ...installed('zod', 'commander', 'yargs', 'ajv'),
  };
  for (const { language, text } of blocksOf(page)) {
    const [header, name] = /^(?:\/\/|#) (\S*\.\S+)\n/.exec(text) ?? [];
    if (name) files[name] = text.slice(header.length);
    else expect(language, `this example has no file name:\n${text}`).not.toMatch(/^[jt]s$/);
  }
  const cwd = project(files);
  if (Object.keys(files).some((name) => /\.m?ts$/.test(name))) expect(compile(cwd)).toBe('');
  // A .ts file is a config, which must load as it is.
  for (const name of Object.keys(files)) if (name.endsWith('.ts')) fs.rmSync(path.join(cwd, name.replace(/ts$/, 'js')));
  return cwd;
}

async function shell(cwd, command, env) {
  const { ended, output } = started('sh', ['-c', `exec 2>&1; ${command}`], { cwd, env });
  const { status } = await ended;
  return { status, printed: output().replaceAll(cwd, '/srv/site') };
}

test.runIf(has('sh')).each(PAGES.filter((page) => blocksOf(page).some(({ language }) => /^[jt]s$/.test(language))))(
  'the examples of %s compile, and print what the page says',
  async (page) => {
    const cwd = projectOf(page);
    const sessions = blocksOf(page).filter(({ language }) => language === 'console');
    expect(sessions).not.toEqual([]);
    for (const [, command, expected] of sessions.flatMap(({ text }) => [
      ...text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm),
    ])) {
      // A line of "…" stands for lines that the page leaves out.
      const pieces = expected.split(/^ *…\n/m).map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
      // A command must succeed, unless a comment after it gives another status.
      const [, status = 0] = /# exits with (\d+)$/.exec(command) ?? [];
      expect(await shell(cwd, command), command).toEqual({
        status: Number(status),
        printed: expect.stringMatching(new RegExp(`^${pieces.join('[^]*')}$`)),
      });
    }
  },
);

test.runIf(has('sh'))('the HTTP recipe reads a real server, and gives up on one that hangs', async () => {
  const cwd = projectOf('docs/sources.md');
  const server = http.createServer(
    (request, response) => request.url.startsWith('/ok') && response.end('{ "port": 9000 }'),
  );
  onTestFinished(() => server.close().closeAllConnections());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const from = (route) =>
    shell(cwd, 'node remote.mjs', { SETTINGS_URL: `http://127.0.0.1:${server.address().port}${route}` });
  expect(await from('/ok')).toEqual({ status: 0, printed: '9000 from custom\n' });
  expect(await from('/hang')).toEqual({
    status: 1,
    printed: expect.stringMatching(/"settings server" failed: .*timeout/),
  });
});

test('the reference has every option, method, event and error code', () => {
  const types = (name) => read(ROOT, 'src', name);
  const members = (text) => [...text.matchAll(/^ {2}(?:async )?'?([\w:]+)'?[?<(]/gm)].map(([, name]) => name);
  const names = [
    ...['Options', 'PrepareOptions', 'Events'].flatMap((name) =>
      members(new RegExp(`interface ${name}\\b[^]*?\n}`).exec(types('base/types/options.ts'))[0]),
    ),
    ...members(/class Liftoff[^]*?\n}/.exec(types('liftoff.ts'))[0]).filter((name) => name !== 'constructor'),
    ...types('base/liftoff-error.ts').match(/LIFTOFF_\w+/g),
  ];
  expect(names.length).toBeGreaterThan(60);
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(read(ROOT, 'docs/api.md')))).toEqual([]);
});

const anchorsOf = (page) =>
  [...read(ROOT, page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('the links of %s lead to pages and headings that are in the tarball', (page) => {
  const links = [...read(ROOT, page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)];
  const dead = links.filter(([, file, anchor]) => {
    const target = file ? path.posix.join(path.posix.dirname(page), file) : page;
    return !PAGES.includes(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(dead.map(([link]) => link)).toEqual([]);
});

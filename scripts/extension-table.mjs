// Writes the table of extensions in docs/languages.md from the built package. With --check, only compares.
import fs from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import Liftoff from '../dist/index.js';

const page = path.join(import.meta.dirname, '../docs/languages.md');
const TABLE = /(?<=<!-- extensions -->\n)[^]*(?=<!-- end -->)/;

const byLoaders = new Map();
for (const [extension, loaders] of Object.entries(Liftoff.extensions)) {
  const names = [loaders ?? []].flat().map((loader) => loader.module ?? loader);
  // interpret's stubs for Node's own extensions are paths into its package.
  const modules = names.filter((name) => !path.isAbsolute(name)).map((name) => `\`${name}\``);
  const last = /\.[cm]?tsx?$/.test(extension) ? ['`tsx`', 'built in'] : modules.length === 0 ? ['built in'] : [];
  const cell = [...modules, ...last].join(', ');
  byLoaders.set(cell, [...(byLoaders.get(cell) ?? []), `\`${extension}\``]);
}
const rows = Array.from(byLoaders, ([loaders, extensions]) => `| ${extensions.join(', ')} | ${loaders} |`);
const current = fs.readFileSync(page, 'utf8');
const table = ['', '| extensions | loaders, in the order tried |', '| --- | --- |', ...rows, '', ''].join('\n');
const wanted = await format(current.replace(TABLE, table), { ...(await resolveConfig(page)), filepath: page });

if (!process.argv.includes('--check')) fs.writeFileSync(page, wanted);
else if (wanted !== current) throw new Error(`${page} is out of date. Run: npm run docs`);

import fs from 'node:fs';
import path from 'node:path';

/** Writes the licence of every package that one of the bundled files belongs to. */
export function writeLicences(bundledFiles, output) {
  const folders = bundledFiles.map((file) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0]);
  const notices = new Set(folders.filter(Boolean).map(noticeOf));
  fs.writeFileSync(output, [...notices].sort().join(`\n\n${'-'.repeat(80)}\n\n`) + '\n');
}

function noticeOf(folder) {
  const { name, version } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
  const licence = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} is bundled, but ${folder} has no licence file to ship with it.`);
  return `${name} ${version}\n\n${fs.readFileSync(path.join(folder, licence), 'utf8').trim()}`;
}

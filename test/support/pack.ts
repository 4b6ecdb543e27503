import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { npm } from '../../scripts/npm.mjs';

/** Packing builds dist/, which is what every test runs. */
export default function pack({ provide }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'liftoff-pack-'));
  npm(['pack', '--silent', '--pack-destination', folder], { stdio: ['ignore', 'inherit', 'inherit'] });
  provide('tarball', path.join(folder, fs.readdirSync(folder)[0]));
  return () => fs.rmSync(folder, { recursive: true });
}

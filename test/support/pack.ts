import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { npm } from '../../scripts/npm.mjs';

/** Packing builds dist/, which is what every test runs. Whoever has packed already names the tarball in a variable. */
export default function pack({ provide }) {
  if (process.env.LIFTOFF_TARBALL) return provide('tarball', path.resolve(process.env.LIFTOFF_TARBALL));
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'liftoff-pack-'));
  npm(['pack', '--silent', '--pack-destination', folder], { stdio: ['ignore', 'inherit', 'inherit'] });
  provide('tarball', path.join(folder, fs.readdirSync(folder)[0]));
  return () => fs.rmSync(folder, { recursive: true });
}

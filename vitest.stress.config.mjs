import fs from 'node:fs';
import { defineConfig } from 'vitest/config';
import base from './vitest.config.mjs';

const sampled = fs
  .readdirSync('test', { recursive: true })
  .map((name) => `test/${name.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.ts') && /seeded\(|IS_STRESS/.test(fs.readFileSync(file, 'utf8')));

// The slow tests, and in full those of which `npm test` runs a sample.
export default defineConfig({
  test: { ...base.test, include: ['test/**/*.stress.ts', ...sampled], env: { STRESS: '1' } },
});

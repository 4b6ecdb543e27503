import { defineConfig } from 'vitest/config';

// These install real package managers, bundlers and runtimes from a registry, so they are apart from `npm test`.
export default defineConfig({
  test: {
    include: ['test/habitats/*.habitat.ts'],
    globalSetup: 'test/support/pack.ts',
    maxWorkers: 3,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});

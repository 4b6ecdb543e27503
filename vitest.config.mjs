import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/pack.ts',
    setupFiles: 'test/support/isolate.ts',
    // More than CI has cores, since many tests wait for a watcher or a signal.
    maxWorkers: 4,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    unstubEnvs: true,
  },
});

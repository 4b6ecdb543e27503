import { defineConfig } from 'vitest/config';
import base from './vitest.config.mjs';

// These judge types, text or arithmetic, which are the same on every Node.
const SAME_ON_EVERY_NODE = [
  'test/{types,type-documents,released-types,docs,examples}.test.ts',
  'test/cli/completions.test.ts',
  'test/config/{extends,explorer/search-config}.test.ts',
  'test/data/formats/plain-yaml.test.ts',
  'test/settings/{declaring,files,interpolation,layers,save,values}/**',
];

// What CI runs again on each other Node.
export default defineConfig({ test: { ...base.test, exclude: SAME_ON_EVERY_NODE } });

// Tools with only their loading call replaced by importFile. The judge is the same tool on its own loader.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { replaceIn } from '../../scripts/replace-in.mjs';
import { read, write } from '../support/world';
import { habitat, OURS } from './habitat';

// ESLint needs jiti for a TypeScript config, and tsup needs typescript.
const INSTALLED = { eslint: '9.39.5', jiti: '2.7.0', tailwindcss: '3.4.19', tsup: '8.5.1', typescript: '5.9.3' };

const ESLINT = {
  name: 'eslint',
  args: ['--format', 'json', 'a.js'],
  file: 'eslint/lib/config/config-loader.js',
  call: 'await loadConfigFile(\n\t\t\t\tconfigFilePath,\n\t\t\t\thasUnstableNativeNodeJsTSConfigFlag,\n\t\t\t)',
  replacement: `(await require('liftoff-ts').importFile(configFilePath)).namespace.default`,
  words: ['"ruleId":"no-var","severity":1', '"ruleId":"no-restricted-globals","severity":1', 'Ask the helper.'],
  sources: { 'a.js': 'var a = event;\n' },
  configs: {
    // ESLint gives a .js config to Node, which allows no mixing.
    'a .js ES module': {
      'package.json': { type: 'module' },
      'eslint.config.js': `
        import { banned } from './helper.cjs';
        export default [{ rules: { 'no-var': 'warn', 'no-restricted-globals': ['warn', banned] } }];`,
      'helper.cjs': `exports.banned = { name: 'event', message: 'Ask the helper.' };`,
    },
    'a .js CommonJS': {
      'eslint.config.js': `
        const { banned } = require('./helper');
        module.exports = [{ rules: { 'no-var': 'warn', 'no-restricted-globals': ['warn', banned] } }];`,
      'helper.js': `exports.banned = { name: 'event', message: 'Ask the helper.' };`,
    },
    'a .ts': {
      'eslint.config.ts': `
        import { defineConfig } from 'eslint/config';
        import { banned } from './helper';
        enum Level { Off, Warn }
        export default defineConfig({ rules: { 'no-var': Level.Warn, 'no-restricted-globals': [Level.Warn, banned] } });`,
      'helper.ts': `export const banned: Record<string, string> = { name: 'event', message: 'Ask the helper.' };`,
    },
  },
};

const TAILWIND = {
  name: 'tailwindcss',
  args: ['--input', 'a.css', '--output', 'out/a.css'],
  written: 'out/a.css',
  file: 'tailwindcss/lib/lib/load-config.js',
  call: 'try {\n            return require(path);\n        } catch  {\n            return lazyJiti()(path);\n        }',
  replacement: `return require('liftoff-ts').importFileSync(path).namespace;`,
  words: ['margin: 13px', 'tab-size: 3'],
  sources: { 'a.css': '@tailwind utilities;\n', 'a.html': '<p class="m-gutter tabbed"></p>\n' },
  configs: {
    'a mixed .js': {
      'tailwind.config.js': `
        import { spacing } from './helper';
        const plugin = require('tailwindcss/plugin');
        export default {
          content: [__dirname + '/a.html'],
          theme: { spacing },
          plugins: [plugin(({ addUtilities }) => addUtilities({ '.tabbed': { tabSize: '3' } }))],
        };`,
      'helper.js': `export const spacing = { gutter: '13px' };`,
    },
    'an import beside module.exports in a .js': {
      'tailwind.config.js': `
        import plugin from 'tailwindcss/plugin';
        module.exports = {
          content: ['a.html'],
          theme: require('./theme.json'),
          plugins: [plugin(({ addUtilities }) => addUtilities({ '.tabbed': { tabSize: '3' } }))],
        };`,
      'theme.json': { spacing: { gutter: '13px' } },
    },
    'a .ts': {
      'tailwind.config.ts': `
        import type { Config } from 'tailwindcss';
        import plugin from 'tailwindcss/plugin';
        import { spacing } from './helper';
        enum Tab { Wide = '3' }
        export default {
          content: ['a.html'],
          theme: { spacing },
          plugins: [plugin(({ addUtilities }) => addUtilities({ '.tabbed': { tabSize: Tab.Wide } }))],
        } satisfies Config;`,
      'helper.ts': `export const spacing: Record<string, string> = { gutter: '13px' };`,
    },
  },
};

const TSUP = {
  name: 'tsup',
  args: ['--silent'],
  written: 'out/a.mjs',
  file: 'tsup/dist/chunk-VGC3FXLU.js',
  call: 'await _bundlerequire.bundleRequire.call(void 0, {\n      filepath: configPath\n    })',
  replacement: `{ mod: (await require('liftoff-ts').importFile(configPath)).namespace }`,
  words: ['// From the helper.', '"1.2.3"'],
  sources: { 'a.js': 'export const version = VERSION;\n', 'release.json': { version: '1.2.3' } },
  configs: {
    'a mixed .js': {
      'tsup.config.js': `
        import { defineConfig } from 'tsup';
        import { banner } from './helper';
        const define = { VERSION: JSON.stringify(require('./release.json').version) };
        export default defineConfig({ entry: [__dirname + '/a.js'], outDir: 'out', format: 'esm', banner, define });`,
      'helper.js': `export const banner = { js: '// From the helper.' };`,
    },
    'a named export in a .ts': {
      'tsup.config.ts': `
        import { defineConfig, type Options } from 'tsup';
        import { banner } from './helper';
        import { version } from './release.json';
        enum Format { Module = 'esm' }
        const define: Options['define'] = { VERSION: JSON.stringify(version) };
        export const tsup = defineConfig({ entry: ['a.js'], outDir: 'out', format: Format.Module, banner, define });`,
      'helper.ts': `export const banner: { js: string } = { js: '// From the helper.' };`,
    },
  },
};

const place = habitat({ 'package.json': { devDependencies: { ...INSTALLED, ...OURS } } });

function outputOf({ name, args, written }, cwd) {
  fs.rmSync(`${cwd}/out`, { recursive: true, force: true });
  const printed = place.node([place.bin(name), ...args], { cwd });
  // A tool that writes a file prints how long that took.
  return written ? read(cwd, written) : printed;
}

function outputOnImportFile(tool, cwd) {
  const file = `${place.cwd}/node_modules/${tool.file}`;
  const original = read(file);
  fs.writeFileSync(file, replaceIn(file, original, tool.call, tool.replacement));
  try {
    return outputOf(tool, cwd);
  } finally {
    fs.writeFileSync(file, original);
  }
}

describe.each([ESLINT, TAILWIND, TSUP])('$name on importFile', (tool) => {
  test.each(Object.entries(tool.configs))('gives the same output for %s config', (_, files) => {
    const cwd = write(fs.mkdtempSync(`${place.cwd}/site-`), { 'package.json': {}, ...tool.sources, ...files });
    const expected = outputOf(tool, cwd);
    for (const words of tool.words) expect(expected).toContain(words);
    expect(outputOnImportFile(tool, cwd)).toBe(expected);
  });
});

// What a config imports. index.d.ts comes from this file: npx tsc index.js --allowJs --declaration --emitDeclarationOnly

/** @typedef {{ name: string, transform(html: string, page: string): string }} Plugin */

/** @type {{ '~standard': { validate(value: unknown): { value: Plugin[] } | { issues: { message: string }[] }, types?: { input: Plugin[], output: Plugin[] } } }} */
const pluginList = {
  '~standard': {
    validate: (value) =>
      value.every((plugin) => typeof plugin?.transform === 'function')
        ? { value }
        : { issues: [{ message: 'each needs a transform function' }] },
  },
};

const settings = /** @type {const} */ ({
  pages: { type: 'path', default: 'pages', description: 'Folder of .txt pages' },
  outDir: { type: 'path', default: 'public', flag: 'out', short: 'o', description: 'Folder to write to' },
  title: { type: 'string', default: '${page}', interpolate: false, description: 'Title of each page' },
  lang: { type: 'string', choices: ['en', 'de', 'fr'], default: 'en', description: 'Language of the site' },
  clean: { type: 'boolean', default: false, file: false, env: false, description: 'Remove the old pages first' },
  plugins: { type: 'any', list: true, default: [], schema: pluginList, flag: false, env: false },
});

/** @param {import('liftoff-ts').Config<typeof settings>} config */
function defineConfig(config) {
  return config;
}

module.exports = { settings, defineConfig };

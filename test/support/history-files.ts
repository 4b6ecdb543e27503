// The text of a generated monorepo. `ran` and `pause` are globals of the tool in history-tool.cjs.
import path from 'node:path';
import {
  hasModuleSyntax,
  isJson,
  isTypeScript,
  pathOf,
  type Import,
  type Repo,
  type SourceFile,
} from './history-model';

export const PACKAGE_FILES = {
  'node_modules/commonjs/index.js': "exports.value = 'commonjs';",
  'node_modules/commonjs/package.json': { main: 'index.js' },
  'node_modules/esm/package.json': { type: 'module', exports: './index.js' },
  'node_modules/esm/index.js': "export { value } from './value.js';",
  'node_modules/esm/value.js': "export const value = 'esm';",
  'node_modules/dual/package.json': { exports: { import: './index.mjs', require: './index.cjs' } },
  'node_modules/dual/index.mjs': "export const value = 'dual.import';",
  'node_modules/dual/index.cjs': "exports.value = 'dual.require';",
  'node_modules/kit/package.json': { main: 'index.js' },
  'node_modules/kit/index.js': 'exports.load = (file) => require(file);',
};

/** The project's own files, by path. */
export function filesOf(repo: Repo) {
  const files: Record<string, string> = { 'package.json': '{ "private": true }' };
  for (const file of Object.values(repo)) {
    files[`${file.folder}/package.json`] = file.isInModulePackage ? '{ "type": "module" }' : '{}';
    if (file.fault !== 'missing') files[pathOf(file)] = isJson(file) ? jsonOf(file) : scriptOf(repo, file);
  }
  return files;
}

function jsonOf({ id, mark, fault }: SourceFile) {
  return `{ "value": "${id}.${mark}()" ${fault === 'syntax' ? ']' : '}'}`;
}

function scriptOf(repo: Repo, file: SourceFile) {
  const early = file.imports.filter(({ way }) => way === 'static');
  const late = file.imports.filter(({ way }) => way !== 'static');
  const lines = [
    late.some(({ way }) => way === 'kit') && bindingOf(file, 'kit', 'kit'),
    ...early.map((each) => staticImportOf(repo, file, each)),
    `ran('${file.id}');`,
    file.pause !== undefined && `await pause(${file.pause});`,
    ...late.map((each) => lateImportOf(repo, file, each)),
    file.fault === 'throw' && `throw new Error('${file.id} is broken');`,
    file.fault === 'syntax' && 'const = 1;',
    `const value${isTypeScript(file) ? ': string' : ''} = ${expressionOf(file)};`,
    exportOf(file),
  ];
  return lines.filter(Boolean).join('\n');
}

function expressionOf({ id, mark, imports }: SourceFile) {
  const values = imports.map(({ to }) => `${to}Exports.value`);
  return `'${id}.${mark}(' + [${values.join(', ')}] + ')'`;
}

function exportOf(file: SourceFile) {
  if (hasModuleSyntax(file)) return file.isConfig ? 'export default { value };' : 'export { value };';
  if (!isTypeScript(file)) return 'exports.value = value;';
  return file.isConfig ? 'export = { value };' : 'export { value };';
}

function bindingOf(file: SourceFile, name: string, specifier: string) {
  if (hasModuleSyntax(file)) return `import * as ${name} from '${specifier}';`;
  return `${isTypeScript(file) ? 'import' : 'const'} ${name} = require('${specifier}');`;
}

function staticImportOf(repo: Repo, file: SourceFile, { to }: Import) {
  const target = repo[to];
  if (!target) return bindingOf(file, `${to}Exports`, to);
  // TypeScript is named by its output, so a helper can change its language with no edit of its importers.
  const specifier = relativePath(file, target).replace(/ts$/, 'js');
  if (isJson(target) && hasModuleSyntax(file)) return `import ${to}Exports from '${specifier}' with { type: 'json' };`;
  return bindingOf(file, `${to}Exports`, specifier);
}

function lateImportOf(repo: Repo, file: SourceFile, { to, way }: Import) {
  const specifier = relativePath(file, repo[to]);
  if (way === 'kit') {
    const folder = hasModuleSyntax(file) ? 'import.meta.dirname' : '__dirname';
    return `const ${to}Exports = kit.load(${folder} + '/${specifier}');`;
  }
  if (isJson(repo[to]))
    return `const ${to}Exports = (await import('${specifier}', { with: { type: 'json' } })).default;`;
  return `const ${to}Exports = await import('${specifier}');`;
}

function relativePath(file: SourceFile, target: SourceFile) {
  const relative = path.posix.relative(file.folder, pathOf(target));
  return relative.startsWith('.') ? relative : `./${relative}`;
}

// Projects in which every config's `total` grows with the `value` of one file, so a stale module gives a wrong sum.

const range = (length) => Array.from({ length }, (_, index) => index);
const BASE_FILES = 50;

export const EDITED_FILE = 'lib/file0.ts';

/** Configs that each import a base, which imports 50 files. */
export function configsOnBase(count) {
  const parts = range(BASE_FILES);
  const base = [
    ...parts.map((number) => `import { value as value${number} } from './file${number}.ts';`),
    `export const total: number = ${parts.map((number) => `value${number}`).join(' + ')};\n`,
  ];
  const config = (number) => `import { total } from '../../lib/base.ts';
export default { name: 'package${number}' as string, total };
`;
  return {
    files: Object.fromEntries([
      ['lib/base.ts', base.join('\n')],
      ...parts.map((number) => [`lib/file${number}.ts`, 'export const value: number = 1;\n']),
      ...range(count).map((number) => [`packages/${number}/hacker.config.ts`, config(number)]),
    ]),
    folders: range(count).map((number) => `packages/${number}`),
    sumWith: (value) => count * (BASE_FILES - 1 + value),
  };
}

/** One config on a barrel, which each of its files imports in turn. */
export function configOnBarrel(count) {
  const leaf = (number) => `import { unit } from './index.ts';
export const value: number = 1;
export const weigh${number} = (): number => value * unit;
`;
  const barrel = [
    ...range(count).map((number) => `export { weigh${number} } from './file${number}.ts';`),
    'export const unit: number = 1;\n',
  ];
  const config = `import * as barrel from './lib/index.ts';
const weights = Object.values(barrel).filter((each) => typeof each === 'function');
export default { total: weights.reduce((sum: number, weigh) => sum + weigh(), 0) };
`;
  return {
    files: Object.fromEntries([
      ['hacker.config.ts', config],
      ['lib/index.ts', barrel.join('\n')],
      ...range(count).map((number) => [`lib/file${number}.ts`, leaf(number)]),
    ]),
    folders: ['.'],
    sumWith: (value) => count - 1 + value,
  };
}

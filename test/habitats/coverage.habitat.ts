// The published gulp on a TypeScript project, beside the real c8, nyc and tsx.
import { describe, expect, test } from 'vitest';
import { read, write } from '../support/world';
import { habitat, readmeEntry } from './habitat';

const entry = readmeEntry('overrides');
const tools = { gulp: '5', c8: '10', nyc: '17', tsx: '4' };
const place = habitat({ 'package.json': { ...entry, devDependencies: { ...entry.devDependencies, ...tools } } });

const FILES = {
  'gulpfile.ts': `import { pick } from './pick';
export async function build(): Promise<void> {
  console.log('picked', pick(true), typeof __liftoff);
}
`,
  'pick.ts': `interface Unused {
  a: 1;
}
export enum Word {
  Yes = 'yes',
}
export const spare: number = 1;
export function pick(isOn: boolean): string {
  if (!isOn) {
    return 'no';
  }
  return Word.Yes;
}
`,
};

const unreachedLines = (cwd, name) => {
  const record = read(cwd, 'coverage/lcov.info')
    .split('end_of_record')
    .find((each) => each.includes(`SF:${name}`));
  return [...record.matchAll(/^DA:(\d+),0$/gm)].map(([, line]) => Number(line));
};

describe.each(['commonjs', 'module'])('in a %s project', (type) => {
  const site = (name) => {
    write(place.cwd, { 'package.json': { devDependencies: { [name]: '*' } } });
    return write(`${place.cwd}/${name}-${type}`, { ...FILES, 'package.json': { type } });
  };
  const gulp = () => [process.execPath, `${place.cwd}/node_modules/gulp/bin/gulp.js`, 'build'];

  test('a tsx that the project lists compiles only CommonJS', () => {
    const [node, ...args] = gulp();
    expect(place.run(node, args, { cwd: site('tsx') })).toContain(
      `picked yes ${type === 'module' ? 'object' : 'undefined'}`,
    );
  });

  test.each([
    ['c8', [10, 11]],
    ['nyc', [10]],
  ])('%s marks the lines that did not run', (tool, lines) => {
    const cwd = site(tool);
    expect(place.run(place.bin(tool), ['--reporter=lcovonly', ...gulp()], { cwd })).toContain('picked yes object');
    // nyc sees only CommonJS, under Node too.
    if (tool === 'c8' || type === 'commonjs') expect(unreachedLines(cwd, 'pick.ts')).toEqual(lines);
  });
});

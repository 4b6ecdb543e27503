import fs from 'node:fs';
import { installed, node, ROOT, write } from './world';

/** Compiles a folder's TypeScript in place against the built package, and returns what tsc complains of. */
export function compile(folder, more = {}) {
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'es2023',
    rootDir: '.',
    skipLibCheck: true,
    ...more,
  };
  write(folder, {
    'tsconfig.json': { compilerOptions, include: ['**/*.ts', '*.mts', '*.cts'] },
    ...(!fs.existsSync(`${folder}/node_modules/@types/node`) && installed('@types/node')),
  });
  return node([`${ROOT}/node_modules/typescript/bin/tsc`], { cwd: folder }).stdout;
}

import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { installed, ROOT, write } from './world';

/** Parsing the standard library and Node's types is most of a small compile, so a test file does it once. */
const parsed = new Map();
const isThirdParty = (file) => path.resolve(file).startsWith(path.join(ROOT, 'node_modules'));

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
  const tsconfig = { compilerOptions, include: ['**/*.ts', '*.mts', '*.cts'] };
  write(folder, {
    'tsconfig.json': tsconfig,
    ...(!fs.existsSync(`${folder}/node_modules/@types/node`) && installed('@types/node')),
  });
  const { fileNames, options, errors } = ts.parseJsonConfigFileContent(tsconfig, ts.sys, folder);
  const own = ts.createCompilerHost(options);
  const host = {
    ...own,
    getCurrentDirectory: () => folder,
    getSourceFile(file, ...rest) {
      if (!isThirdParty(file)) return own.getSourceFile(file, ...rest);
      if (!parsed.has(file)) parsed.set(file, own.getSourceFile(file, ...rest));
      return parsed.get(file);
    },
  };
  const program = ts.createProgram(fileNames, options, host);
  const files = program.getSourceFiles().filter(({ fileName }) => !isThirdParty(fileName));
  const faults = files.flatMap((file) => ts.getPreEmitDiagnostics(program, file));
  return ts.formatDiagnostics(
    ts.sortAndDeduplicateDiagnostics([...errors, ...faults, ...program.emit().diagnostics]),
    host,
  );
}

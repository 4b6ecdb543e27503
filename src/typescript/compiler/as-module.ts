// Turns an ES module into a generator function. Node cannot link TypeScript under `require`, so we link it ourselves.
import ts = require('typescript');
import { DEFAULT, RUNTIME, type Draft } from './linkage';
import { callOf, readFrom, wrap } from './references';
import { announceChange } from './runtime-calls';
import { textOf, withWrappers } from './syntax';

/** Gives the text that goes round the statements. The block makes V8 refuse a function declared twice, as in a module. */
export function asModule(draft: Draft, isAsync: boolean): { head: string; tail: string } {
  const { linkage, locals, variable } = draft;
  const imported = linkage.imports.map(({ as }) => as);
  for (const name of new Set(locals.map((local) => local.name))) {
    for (const use of variable(name).uses) announceChange(draft, use);
  }
  for (const name of imported) for (const use of variable(name).uses) readLive(draft, use);

  const getters = locals.map(({ as, name }) => `[${JSON.stringify(as)}, () => ${name}]`);
  const isUnnamedFunction = locals.some(({ name, node }) => name === DEFAULT && ts.isFunctionDeclaration(node));
  const head = [
    `if (${RUNTIME}.isBare) require = module = exports = __filename = __dirname = void 0;`,
    // V8 compiles a function in brackets at once, and any other only after it has read it a first time.
    `${RUNTIME}.define((${isAsync ? 'async ' : ''}function* () {{`,
    imported.length > 0 ? `let ${imported.join(', ')};` : '',
    `${RUNTIME}.declare([${getters.join(', ')}]);`,
    isUnnamedFunction ? `${RUNTIME}.nameDefault(${DEFAULT});` : '',
    'yield;',
    // A debugger and `eval` look for a variable of an import's name.
    imported.length > 0 ? `[${imported.join(', ')}] = ${RUNTIME}.importedValues();` : '',
  ];
  return { head: head.join(''), tail: '}}));' };
}

/**
 * Each use of an import reads it afresh. `gulp.task()` becomes `(gulp = imports.gulp, gulp.task())`, so that V8's
 * "gulp.task is not a function" has the user's words.
 */
function readLive({ plain }: Draft, use: ts.Identifier): void {
  const reading = `${RUNTIME}.imports.${textOf(use)}`;
  let callee = withWrappers(use);
  while (ts.isPropertyAccessExpression(callee.parent)) callee = withWrappers(callee.parent);
  const call = callOf(callee);
  // Brackets would end an optional chain.
  if (call && !ts.isOptionalChain(call)) wrap(plain, call, `${textOf(use)} = ${reading}, `);
  else readFrom(plain, use, reading);
}

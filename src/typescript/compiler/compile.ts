// Compiles one file. First it becomes plain JavaScript, by blanking its types or else by tsc. Then one set of edits fits
// its imports and exports to our loader, so that the two ways cannot be told apart.
import path from 'node:path';
import vm from 'node:vm';
import ts = require('typescript');
import { onDemand } from '../../base/node/on-demand';
import { messageOf } from '../../base/values';
import { syntaxError } from '../../data/position';
import { preloadLibrary } from '../cache/bytecode';
import type { Compiled, Input } from '../types';
import { asCommonJs } from './as-commonjs';
import { asModule } from './as-module';
import { earlyErrorIn, exportedTwice, type Fault } from './early-errors';
import { RUNTIME, takeApart } from './linkage';
import { Plain } from './plain';
import { blankTypes } from './quick';
import { redirectImportKeyword } from './runtime-calls';
import { ambientExports, declaredNames, declaresAnywhere, exportedNames, factsOf, type Facts } from './facts';
import { isExportEquals, parse, setIsModule, type SourceFile } from './syntax';

const tscModule = onDemand(() => import('./tsc/transpile'));

interface Job extends Facts {
  source: SourceFile;
  input: Input;
  file: string;
}

export function compile(input: Input, file: string): Compiled {
  const source = parseInput(input);
  const job: Job = { ...factsOf(source, input), source, input, file };
  setIsModule(source, job.format === 'module');
  const blanked = blankTypes(source, input, job.format);
  const dropsUnused = input.language.startsWith('ts') && !input.semantics.verbatimModuleSyntax;
  const quick = blanked && fit(job, blanked, dropsUnused);
  // A fault is a doubt too, so each message has one source.
  const result = quick && !('reason' in quick) ? quick : compileWithTsc(job);
  if (!('reason' in result)) return result;
  // Code that catches a failed import knows this kind of error by its name.
  throw Object.defineProperty(syntaxError(file, input.text, result.at, result.reason), 'name', {
    value: 'SyntaxError',
  });
}

function compileWithTsc(job: Job): Compiled | Fault {
  preloadLibrary('typescript');
  const emitted = tscModule().transpile(job.source, job.input, job.format);
  if ('reason' in emitted) return emitted;
  return fit(job, new Plain(emitted.code, parse('/module.js', emitted.code, job.source.goal), emitted.rows), false);
}

function fit({ source, input, file, ...facts }: Job, plain: Plain, dropsUnused: boolean): Compiled | Fault {
  const isModule = facts.format === 'module';
  const draft = takeApart(plain, {
    dropsUnused,
    isTyped: input.language.startsWith('ts'),
    declared: declaredNames(source),
    ambient: ambientExports(source),
    isWritten(name) {
      const { line, column } = plain.positionOf(name);
      return source.text.startsWith(ts.idText(name), ts.getPositionOfLineAndCharacter(source, line - 1, column - 1));
    },
  });
  const { linkage } = draft;
  const fault = earlyErrorIn(source, facts.format) ?? (isModule ? (exportedTwice(linkage) ?? draft.fault) : undefined);
  if (fault) return fault;

  const hasModuleSyntax = source.externalModuleIndicator !== undefined;
  const isMarked = hasModuleSyntax && !source.statements.some(isExportEquals);
  const { head, tail } = isModule ? asModule(draft, facts.hasTopLevelAwait) : asCommonJs(draft, isMarked);
  redirectImportKeyword(draft);
  const isStrict = hasModuleSyntax || input.semantics.alwaysStrict || hasUseStrict(source);
  const edited = plain.finish(`${isStrict ? '"use strict";' : ''}const ${RUNTIME} = module.runtime;${head}`);
  const code = `${edited.code}\n${tail}`;
  const values = [...linkage.exports, ...linkage.reexports].map(({ as }) => as);
  const names = exportedNames(source);
  const types = names === 'unknown' ? names : names.filter((name) => !values.includes(name));
  const hasInterop = input.semantics.esModuleInterop !== false;
  return (
    refusalByV8(code) ?? {
      ...facts,
      ...linkage,
      types,
      hasInterop,
      code: `${code}\n${sourceMapComment(edited.mappings, file)}`,
    }
  );
}

function parseInput({ text: given, language, format }: Input): SourceFile {
  // The true name would decide the format, which is decided elsewhere.
  const name = `/module.${language}`;
  const text = given.startsWith('#!') ? `//${given.slice(2)}` : given;
  const source = parse(name, text);
  // CommonJS may have a variable named `await`.
  if (format === 'module' || (source.parseDiagnostics.length === 0 && !declaresAnywhere(source, 'await')))
    return source;
  return parse(name, text, 'script');
}

function hasUseStrict({ statements }: ts.SourceFile): boolean {
  for (const statement of statements) {
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) break;
    if (statement.expression.text === 'use strict') return true;
  }
  return false;
}

/** tsc leaves some syntax errors, such as a name declared twice, to its type checker. V8 finds them too. */
function refusalByV8(code: string): Fault | undefined {
  try {
    // Inside a function that is never called, V8 checks the code and compiles none of it.
    vm.compileFunction(`function unused() {${code}\n}`, [], { filename: 'line' });
    return undefined;
  } catch (error) {
    if ((error as Error).name !== 'SyntaxError') throw error;
    // Node tells the place only by starting the stack with "filename:line".
    const line = Number.parseInt((error as Error).stack?.slice('line:'.length) ?? '') || 1;
    return { at: { line, column: 1 }, reason: messageOf(error) };
  }
}

function sourceMapComment(mappings: string, file: string): string {
  const map = { version: 3, sources: [encodeURIComponent(path.basename(file))], names: [], mappings };
  return `//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`;
}

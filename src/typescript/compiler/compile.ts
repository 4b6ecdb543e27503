import path from 'node:path';
import vm from 'node:vm';
import ts = require('typescript');
import { messageOf } from '../../base/values';
import { positionAt, syntaxError } from '../../data/position';
import type { Compiled, Input, Linkage } from '../types';
import { asCommonJs, COMMONJS_WRAPPER } from './as-commonjs';
import { asModule, moduleWrapper } from './as-module';
import { earlyErrorIn, misusedImportIn, NO_SOURCE_IMPORTS, type Fault } from './early-errors';
import { emit, programOf } from './emit';
import { countEnumsOn } from './enums';
import { layOut } from './layout';
import { announceChanges, redirectImportKeyword, RUNTIME } from './rewrite';
import { declaresAnywhere, survey } from './survey';
import { isNamed, parse, setIsModule, startOf, type SourceFile } from './syntax';

/** Compiles one file with tsc, and fits the result to our loader. */
export function compile(input: Input, file: string): Compiled {
  const refuse = (fault: Fault | undefined): void => {
    if (!fault) return;
    // Code that catches a failed import knows this kind of error by its name.
    throw Object.defineProperty(syntaxError(file, input.text, fault.at, fault.reason), 'name', {
      value: 'SyntaxError',
    });
  };
  const source = parseInput(input);
  const { mutableExports, ...facts } = survey(source, input);
  const isModule = facts.format === 'module';
  setIsModule(source, isModule);
  const program = programOf(source, input, facts.format);
  refuse(parseErrorIn(source, program) ?? misusedImportIn(source));

  const linkage: Linkage = { requests: [], imports: [], exports: [], reexports: [], stars: [] };
  const emitted = emit(program, (context) => {
    redirectImportKeyword(context);
    announceChanges(context, mutableExports);
    countEnumsOn(context);
    return (isModule ? asModule : asCommonJs)(source, context, linkage);
  });
  if (isModule) refuse(earlyErrorIn(source, linkage, program.getTypeChecker()));

  const { head, tail } = isModule ? moduleWrapper(linkage, facts.hasTopLevelAwait) : COMMONJS_WRAPPER;
  const isStrict = Boolean(source.externalModuleIndicator ?? input.semantics.alwaysStrict) || hasUseStrict(source);
  const layout = layOut(emitted, `${isStrict ? '"use strict";' : ''}const ${RUNTIME} = module.runtime;${head}`);
  const code = `${layout.code}${tail}`;
  refuse(refusalByV8(code));
  const types = typesIn(source, linkage, program.getTypeChecker());
  return { ...facts, ...linkage, types, code: `${code}\n${sourceMapComment(layout.mappings, file)}` };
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

function hasUseStrict({ statements: [first] }: ts.SourceFile): boolean {
  const directive = first && ts.isExpressionStatement(first) ? first.expression : undefined;
  return directive !== undefined && ts.isStringLiteral(directive) && directive.text === 'use strict';
}

function parseErrorIn(source: ts.SourceFile, program: ts.Program): Fault | undefined {
  const [first] = program.getSyntacticDiagnostics(source);
  if (!first) return undefined;
  // tsc reads `import source x from` as the start of `import source = x`.
  const isSourceImport = source.statements.some(
    (each) =>
      ts.isImportEqualsDeclaration(each) &&
      isNamed(each.name, 'source') &&
      startOf(each.moduleReference, source) === first.start,
  );
  const reason = isSourceImport ? NO_SOURCE_IMPORTS : ts.flattenDiagnosticMessageText(first.messageText, ' ');
  return { at: positionAt(source.text, first.start), reason };
}

/** tsc leaves some syntax errors, such as a name declared twice, to its type checker. V8 finds them too. */
function refusalByV8(code: string): Fault | undefined {
  try {
    vm.compileFunction(code, [], { filename: 'line' });
    return undefined;
  } catch (error) {
    if ((error as Error).name !== 'SyntaxError') throw error;
    // Node tells the place only by starting the stack with "filename:line".
    const line = Number.parseInt((error as Error).stack?.slice('line:'.length) ?? '') || 1;
    return { at: { line, column: 1 }, reason: messageOf(error) };
  }
}

/** The exported names that have no value. */
function typesIn(source: ts.SourceFile, linkage: Linkage, checker: ts.TypeChecker): Compiled['types'] {
  const isTypeStar = (each: ts.Statement): boolean =>
    ts.isExportDeclaration(each) && each.isTypeOnly && !each.exportClause;
  if (source.statements.some(isTypeStar)) return 'unknown';
  const values = new Set([...linkage.exports, ...linkage.reexports].map(({ as }) => as));
  const names = [...(checker.getSymbolAtLocation(source)?.exports?.keys() ?? [])];
  return names.map(ts.unescapeLeadingUnderscores).filter((name) => !values.has(name));
}

function sourceMapComment(mappings: string, file: string): string {
  const map = { version: 3, sources: [encodeURIComponent(path.basename(file))], names: [], mappings };
  return `//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`;
}

import path from 'node:path';
import vm from 'node:vm';
import { encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { messageOf } from '../../../base/values';
import { syntaxError } from '../../position';
import type { Compiled, Input } from '../types';
import { asCommonJs } from './as-commonjs';
import { asModule } from './as-module';
import { emit } from './emit';
import { enumEdits } from './enums';
import { layOut, type Layout } from './layout';
import { piecesOf } from './pieces';
import { RUNTIME, runtimeEdits } from './rewrite';
import { survey } from './survey';
import { parse } from './syntax';

/** Compiles one file with tsc, and fits the result to our loader. */
export function compile(given: Input, file: string): Compiled {
  const input = { ...given, text: given.text.startsWith('#!') ? `//${given.text.slice(2)}` : given.text };
  const { mutableExports, ...facts } = survey(parse(`/module.${input.language}`, input.text), input.format);
  const { code: emitted, mappings } = emit(input, facts.format, file);

  const output = parse('/module.js', emitted);
  // After the last statement comes only a comment that names a source map.
  const end = output.statements.at(-1)?.end ?? 0;
  const plan = facts.format === 'module' ? asModule(output, facts.hasTopLevelAwait) : asCommonJs(output);
  const head = `"use strict";const ${RUNTIME} = module.runtime;${plan.head}`;
  const edits = [...runtimeEdits(output, mutableExports), ...enumEdits(output), ...plan.edits];
  const layout = layOut(emitted.slice(0, end), head, piecesOf(output, mappings, end), edits);

  const code = `${layout.code}\n${plan.tail}`;
  assertRunnable(code, input.text, file);
  const ending = layout.isTrue ? '' : sourceMapComment(layout, file);
  return { ...facts, ...plan.linkage, code: code + ending, hasSourceMap: !layout.isTrue };
}

/** tsc leaves some syntax errors, such as a name declared twice, to its type checker. V8 finds them too. */
function assertRunnable(code: string, source: string, file: string): void {
  try {
    vm.compileFunction(code, [], { filename: 'line' });
  } catch (cause) {
    if ((cause as Error).name !== 'SyntaxError') throw cause;
    // Node tells the place only by starting the stack with "filename:line".
    const line = Number.parseInt((cause as Error).stack?.slice('line:'.length) ?? '') || 1;
    throw syntaxError(file, source, { line, column: 1 }, messageOf(cause), cause);
  }
}

function sourceMapComment({ placed }: Layout, file: string): string {
  const lines = Array.from({ length: (placed.at(-1)?.at.line ?? 0) + 1 }, (): SourceMapSegment[] => []);
  for (const { at, origin } of placed) lines[at.line]?.push([at.column, 0, origin.line, origin.column]);
  const map = { version: 3, sources: [encodeURIComponent(path.basename(file))], names: [], mappings: encode(lines) };
  return `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`;
}

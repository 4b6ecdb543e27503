// The quick compile beside the full one, and our CommonJS beside tsc's own, on this repository's TypeScript and ajv's.
import fs from 'node:fs';
import { SourceMap } from 'node:module';
import path from 'node:path';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { forTsc } from '../../support/compiles';
import { load, printedBy, project, read, ROOT, script } from '../../support/world';

const { compile } = load(`${ROOT}/dist/compiler.js`);
const FILES = ['src', 'test', 'node_modules/ajv/lib']
  .map((name) => path.join(ROOT, name))
  .flatMap((folder) =>
    fs
      .readdirSync(folder, { recursive: true })
      .filter((name) => /(?<!\.d)\.ts$/.test(name))
      .map((name) => path.join(folder, name)),
  );
/** Only the quick compile keeps comments. */
const MARK = '// mark'.toUpperCase();

/** Where the map says that each `new`, `throw` and property is, which is where an error's stack would point. */
function placesIn(code) {
  const map = new SourceMap(JSON.parse(Buffer.from(code.split('base64,').at(-1), 'base64').toString()));
  const file = ts.createSourceFile('a.js', code, ts.ScriptTarget.Latest);
  const places = [];
  const note = (node, name) => {
    const { line, character } = file.getLineAndCharacterOfPosition(node.getStart(file));
    const { originalLine, originalColumn } = map.findEntry(line, character);
    places.push(`${name} ${originalLine}:${originalColumn}`);
  };
  const visit = (node) => {
    if (ts.isNewExpression(node) || ts.isThrowStatement(node)) note(node, ts.SyntaxKind[node.kind]);
    const isOurs =
      ts.isPropertyAccessExpression(node) &&
      /^\(*(?:__liftoff|exports|module|Object)\b/.test(node.expression.getText(file));
    if (ts.isPropertyAccessExpression(node) && !isOurs) note(node.name, node.name.text);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return places;
}

describe.each(['module', 'commonjs'])('as %s', (format) => {
  test.each([{}, { verbatimModuleSyntax: true }])(
    'with %j, both compiles give the same links and places',
    (semantics) => {
      let quickCount = 0;
      for (const file of FILES) {
        const text = `${read(file).replaceAll('\r', '')}\n${MARK}`;
        const { code, ...quick } = compile({ text, language: 'ts', format, semantics }, file);
        if (!code.includes(MARK)) continue;
        quickCount++;
        const { code: fullCode, ...full } = compile({ text: forTsc(text), language: 'ts', format, semantics }, file);
        expect(fullCode).not.toContain(MARK);
        expect.soft(quick, file).toEqual(full);
        expect.soft(placesIn(code), file).toEqual(placesIn(fullCode));
      }
      expect(quickCount / FILES.length).toBeGreaterThan(0.85);
    },
  );
});

/** The tree of some code, without what only tsc's printer or our edits add: brackets, semicolons, "use strict" and the enum. */
function shapeOf(code) {
  const shape = [];
  const pending = [ts.createSourceFile('a.js', code, ts.ScriptTarget.Latest)];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (ts.isBlock(node) && node.statements[0]?.declarationList?.declarations[0].name.text === 'OnlyTsc') continue;
    if (ts.isExpressionStatement(node) && node.expression.text === 'use strict') continue;
    const isPassedOver = ts.isParenthesizedExpression(node) || ts.isEmptyStatement(node);
    if (!isPassedOver)
      shape.push(ts.isSourceFile(node) ? '' : (node.text ?? node.operator ?? ts.SyntaxKind[node.kind]));
    ts.forEachChild(node, (child) => void pending.push(child));
  }
  return shape.join(' ');
}

test.each(['module', 'commonjs'])('as %s, both compiles give minified files the same tree', (format) => {
  const published = ['json5/dist/index.min.mjs', 'es-module-lexer/dist/lexer.js', 'get-tsconfig/dist/index.mjs'];
  const minify = (file) => transformSync(read(file), { loader: 'ts', minify: true, target: 'es2022' }).code;
  const texts = [
    ...published.map((name) => [name, read(ROOT, 'node_modules', name)]),
    ...FILES.filter((file) => !file.startsWith(`${ROOT}/test`)).map((file) => [file, minify(file)]),
  ];
  let quickCount = 0;
  for (const [name, text] of texts) {
    const codeOf = (source) => compile({ text: source, language: 'ts', format, semantics: {} }, name).code;
    const quick = codeOf(`${text}\n${MARK}`);
    quickCount += Number(quick.includes(MARK));
    expect.soft(shapeOf(quick), name).toBe(shapeOf(codeOf(forTsc(text))));
  }
  expect(quickCount / texts.length).toBeGreaterThan(0.95);
});

test("CommonJS requires and exports what tsc's own output does, in the same order", () => {
  const files = {};
  for (const [index, file] of FILES.entries()) {
    const text = read(file);
    // Only an ES module can hold these.
    if (
      text.includes('import.meta') ||
      compile({ text, language: 'ts', format: 'commonjs', semantics: {} }, file).format === 'module'
    )
      continue;
    const compilerOptions = { module: 'commonjs', target: 'es2022', isolatedModules: true };
    Object.assign(files, {
      [`${index}.cts`]: text,
      [`${index}.cjs`]: ts.transpileModule(text, { compilerOptions }).outputText,
    });
  }
  const bin = script(`
    const Module = require('node:module'), real = Module._load, app = new Liftoff({ name: 'a' });
    const anything = new Proxy(function () {}, {
      get: (_, key) => ({ [Symbol.toPrimitive]: () => '1', [Symbol.iterator]: function* () {}, then: undefined })[key] ?? (key === 'then' ? undefined : anything),
      has: () => true, defineProperty: () => true, apply: () => anything, construct: () => anything,
    });
    let required;
    Module._load = (request, parent, ...rest) => parent?.filename?.startsWith(process.cwd()) ? (required.push(request), anything) : real(request, parent, ...rest);
    app.load('first.ts');
    const outcomes = { cts: {}, cjs: {} };
    for (const name of ${JSON.stringify(Object.keys(files))}) {
      required = [];
      let exported;
      try {
        exported = Object.entries(require(process.cwd() + '/' + name)).map(([key, value]) => key + ' ' + typeof value);
      } catch (error) {
        exported = error.name;
      }
      outcomes[name.slice(-3)][${JSON.stringify(FILES)}[parseInt(name)]] = { required, exported };
    }
    require('node:fs').writeFileSync(1, JSON.stringify(outcomes));
    process.exit();`);
  const { cts, cjs } = printedBy([bin], { cwd: project({ ...files, 'first.ts': '' }) });
  expect(cts).toEqual(cjs);
  expect(Object.values(cjs).filter(({ exported }) => Array.isArray(exported)).length).toBeGreaterThan(200);
});

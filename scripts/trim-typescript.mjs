// The typescript package is one 9 MB closure, half of it for editors, which no bundler can shake. This hands the
// bundler the same statements as an ES module, without those that only the editor services need.
// It relies on the layout of that file, so package.json pins the version.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { replaceIn } from './replace-in.mjs';

export const TYPESCRIPT_PATH = createRequire(import.meta.url).resolve('typescript');
export const BLANKER_PATH = fileURLToPath(import.meta.resolve('ts-blank-space'));
const COMPILER_FOLDER = path.join(import.meta.dirname, '../src/typescript/compiler');

/** With `isParser`, it leaves out all that comes after the parser too. */
export function trimmedTypeScript(isParser) {
  const text = fs.readFileSync(TYPESCRIPT_PATH, 'utf8');
  const file = ts.createSourceFile(TYPESCRIPT_PATH, text, ts.ScriptTarget.Latest);
  const closure = file.statements.find(ts.isExpressionStatement).expression.expression.expression;
  const kept = [];
  const names = [];
  let origin = '';
  let isPastParser = false;
  for (const statement of closure.body.statements) {
    origin = originOf(statement, text) ?? origin;
    isPastParser ||= origin.endsWith('/commandLineParser.ts');
    const isWanted =
      isCompiler(origin) && !(isParser && (isPastParser || NOT_FOR_PARSER.includes(path.basename(origin))));
    if (!isWanted && !isInert(statement)) continue;
    const declared = namesOf(statement);
    kept.push(isParser && declared[0] === 'Diagnostics' ? NO_MESSAGES : shortened(statement, declared[0], text));
    names.push(...declared);
  }
  return `${withSoundReparse(kept.join(''))}\nexport { ${[...new Set(names)].join(', ')} };`;
}

/**
 * A statement with top-level await is parsed a second time, and may then span several of the first try's statements,
 * as `await { method() {} };` does. The parser skips only one of those, and so repeats a later statement.
 */
function withSoundReparse(code) {
  const push = 'const statement = parseListElement(0 /* SourceElements */, parseStatement);';
  const skip = `while (pos >= 0 && statement.end > sourceFile.statements[pos].pos)
    pos = findNextStatementWithoutAwait(sourceFile.statements, pos + 1);`;
  return replaceIn(TYPESCRIPT_PATH, code, push, push + skip);
}

const NOT_FOR_PARSER = ['semver.ts', 'emitHelpers.ts'];
/** A file with a fault goes to the whole compiler, which has the messages. */
const NO_MESSAGES = "var Diagnostics = new Proxy({}, { get: () => ({ code: 0, message: '' }) });";

/** For targets before ES2022, and for output that is never asked for. */
const UNUSED_TRANSFORMERS = /^transform(?:ES20\d\d|Generators|SystemModule|Module|Declarations)$/;

function shortened(statement, name, text) {
  // The compiler only ever sees text, so it gets no file system, as in a browser.
  if (name === 'sys') return 'var sys;';
  if (UNUSED_TRANSFORMERS.test(name)) return `function ${name}() { throw new Error('${name} is not in this build.'); }`;
  if (name !== 'Diagnostics') return text.slice(statement.pos, statement.end);
  // The third argument of each message is its key for translations, and is as long as the message.
  const messages = statement.declarationList.declarations[0].initializer.properties.map(({ name, initializer }) => {
    const args = initializer.arguments.map((each, index) => (index === 2 ? '""' : text.slice(each.pos, each.end)));
    return `${name.text}: diag(${args.join(',')})`;
  });
  return `var Diagnostics = { ${messages.join(',\n')} };`;
}

export function compilerFiles() {
  const names = fs.readdirSync(COMPILER_FOLDER, { recursive: true }).filter((name) => name.endsWith('.ts'));
  return names.sort().map((name) => path.join(COMPILER_FOLDER, name));
}

/** What some files take from TypeScript. The bundler drops whatever these do not lead to. */
export function usedNames(files) {
  const names = new Set();
  const isLibrary = (node) => node && ts.isIdentifier(node) && ['ts', 'tslib', 'internals'].includes(node.text);
  const visit = (node) => {
    if (ts.isPropertyAccessExpression(node) && isLibrary(node.expression)) names.add(node.name.text);
    if (ts.isVariableDeclaration(node) && isLibrary(node.initializer) && node.name.elements) {
      for (const { name } of node.name.elements) names.add(name.text);
    }
    ts.forEachChild(node, visit);
  };
  for (const file of files) visit(ts.createSourceFile(file, fs.readFileSync(file, 'utf8'), ts.ScriptTarget.Latest));
  return [...names];
}

/** A comment above a statement names the source file that it and the following ones came from. */
function originOf(statement, text) {
  const comments = ts.getLeadingCommentRanges(text, statement.pos) ?? [];
  return comments.map(({ pos, end }) => text.slice(pos, end)).findLast((comment) => comment.startsWith('// src/'));
}

function isCompiler(origin) {
  return origin === '' || origin.startsWith('// src/compiler/');
}

/** Whether a statement does nothing when it runs, so that the bundler can drop it if nothing uses it. */
function isInert(statement) {
  if (!ts.isVariableStatement(statement)) return ts.isFunctionDeclaration(statement);
  return statement.declarationList.declarations.every(({ initializer }) => !initializer);
}

function namesOf(statement) {
  if (ts.isFunctionDeclaration(statement)) return [statement.name.text];
  return ts.isVariableStatement(statement) ? statement.declarationList.declarations.map(({ name }) => name.text) : [];
}

// The typescript package is one 9 MB closure, half of it for editors, which no bundler can shake. This hands the
// bundler the same statements as an ES module, without those that only the editor services need.
// It relies on the layout of that file, so package.json pins the version.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import ts from 'typescript';

export const TYPESCRIPT_PATH = createRequire(import.meta.url).resolve('typescript');

export function trimmedTypeScript() {
  const text = fs.readFileSync(TYPESCRIPT_PATH, 'utf8');
  const file = ts.createSourceFile(TYPESCRIPT_PATH, text, ts.ScriptTarget.Latest);
  const closure = file.statements.find(ts.isExpressionStatement).expression.expression.expression;
  const kept = [];
  const names = [];
  let origin = '';
  for (const statement of closure.body.statements) {
    origin = originOf(statement, text) ?? origin;
    if (!isCompiler(origin) && !isInert(statement)) continue;
    const declared = namesOf(statement);
    // The compiler only ever sees text, so it gets no file system, as in a browser.
    kept.push(declared.includes('sys') ? 'var sys;' : text.slice(statement.pos, statement.end));
    names.push(...declared.filter((name) => name in ts));
  }
  return `${kept.join('')}\nexport { ${[...new Set(names)].join(', ')} };`;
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

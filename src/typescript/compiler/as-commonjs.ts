// Writes imports and exports as tsc does for CommonJS: an import runs where it stands, and an exported variable is a
// property of `exports`. The tests hold this to tsc's own output.
import path from 'node:path';
import ts = require('typescript');
import type { Borrowed } from '../types';
import { DEFAULT, RUNTIME, type Draft, type Local } from './linkage';
import { readFrom } from './references';
import { announceChange } from './runtime-calls';
import { isNamed, withWrappers } from './syntax';

/** Gives the text that goes round the statements. The block lets a file declare its own `require` and `__dirname`. */
export function asCommonJs(draft: Draft, isModule: boolean): { head: string; tail: string } {
  const { locals, linkage } = draft;
  const hoisted = locals.filter((local) => isFunction(draft, local));
  const others = locals.filter((local) => !hoisted.includes(local) && !isDefaultStatement(local));
  const listed = [...others.map(({ as, node }) => ({ as, at: draft.plain.positionOf(node) })), ...linkage.reexports];
  const head = [
    isModule ? 'Object.defineProperty(exports, "__esModule", { value: true });' : '',
    ...listed.sort((a, b) => a.at.line - b.at.line).map(({ as }) => `${member('exports', as)} = void 0;`),
    ...hoisted.map((local) => `${assignment(local)};`),
    hoisted.some(({ name }) => name === DEFAULT) ? `${RUNTIME}.nameDefault(${DEFAULT});` : '',
  ];
  for (const local of locals.filter((each) => !hoisted.includes(each))) exportOnceDeclared(draft, local);
  for (const name of new Set(locals.map((local) => local.name))) followVariable(draft, name);
  for (const request of linkage.requests.keys()) writeRequest(draft, request);
  return { head: `{${head.join('')}`, tail: '}' };
}

function member(object: string, name: string): string {
  const isWord = [...name].every((letter, index) =>
    (index ? ts.isIdentifierPart : ts.isIdentifierStart)(letter.codePointAt(0) as number, undefined),
  );
  return isWord && name ? `${object}.${name}` : `${object}[${JSON.stringify(name)}]`;
}

function assignment({ as, name }: Local, value = name): string {
  return `${member('exports', as)} = ${value}`;
}

function isFunction({ variable }: Draft, { name, node }: Local): boolean {
  return [node, ...variable(name).declarations.map(({ parent }) => parent)].some(ts.isFunctionDeclaration);
}

function isDefaultStatement({ as, node }: Local): boolean {
  return as === 'default' && !ts.isExportSpecifier(node);
}

function exportOnceDeclared({ plain, variable }: Draft, local: Local): void {
  if (local.name === DEFAULT) return plain.follow(local.node, assignment(local));
  for (const name of variable(local.name).declarations) {
    const declaration = declarationOf(name);
    if (!ts.isVariableDeclaration(declaration)) plain.follow(declaration, assignment(local));
    // One more declarator, which declares nothing, lets the next one read the property.
    else if (declaration.initializer) plain.after(declaration, `, {} = [${assignment(local)}]`);
  }
}

function declarationOf({ parent }: ts.Identifier): ts.Node {
  return ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
}

/** `export let a` lives in `exports`. Any other variable stays one, and each assignment copies it there. */
function followVariable(draft: Draft, name: string): void {
  const exported = draft.locals.filter((local) => local.name === name);
  const home = exported.find(({ node }) => ts.isVariableStatement(node));
  const value = home ? member('exports', name) : name;
  const copies = exported.filter((local) => local !== home).map((local) => `, ${assignment(local, value)}`);
  const { declarations, uses } = draft.variable(name);
  const patterns = declarations.map((each) => (declarationOf(each) as ts.NamedDeclaration).name);
  for (const use of uses) {
    announceChange(draft, use, copies.join(''));
    if (home && !ts.findAncestor(use, (node) => patterns.includes(node as ts.BindingName)))
      readFrom(draft.plain, use, value);
  }
}

function writeRequest(draft: Draft, request: number): void {
  const { plain, linkage, sites, variable } = draft;
  const quoted = JSON.stringify(linkage.requests[request]?.specifier);
  const own = (list: Borrowed[]): Borrowed[] => list.filter((each) => each.request === request);
  const whole = unusedName(draft, request);
  const lines = [`const ${whole} = ${RUNTIME}.require(${quoted});`];
  const needsDefault = [...own(linkage.imports), ...own(linkage.reexports)].some(({ name }) => name === 'default');
  if (needsDefault) lines.push(`const ${whole}_ = ${RUNTIME}.withDefault(${whole}, ${quoted});`);
  const holderOf = (name: string): string => (name === 'default' ? `${whole}_` : whole);
  const namespace = (readsDefault: boolean): string => `${RUNTIME}.asNamespace(${whole}, ${quoted}, ${readsDefault})`;

  for (const { name, as } of own(linkage.imports)) {
    const { uses } = variable(as);
    if (name === undefined) lines.push(`const ${as} = ${namespace(uses.some(readsDefault))};`);
    else for (const use of uses) readFrom(plain, use, member(holderOf(name), name));
  }
  for (const { name, as } of own(linkage.reexports)) {
    if (name === undefined) lines.push(`${member('exports', as)} = ${namespace(true)};`);
    else lines.push(`${RUNTIME}.passOn(exports, ${JSON.stringify(as)}, ${holderOf(name)}, ${JSON.stringify(name)});`);
  }
  if (linkage.stars.includes(request)) lines.push(`${RUNTIME}.passOnAll(exports, ${whole});`);
  plain.before(sites[request] as ts.Statement, lines.join(' '));
}

/** Such as `lib_1`, which V8's messages and a debugger show. */
function unusedName({ plain, linkage }: Draft, request: number): string {
  const letters = [...path.posix.parse(linkage.requests[request]?.specifier ?? '').name];
  const word = letters.map((letter) => (ts.isIdentifierStart(letter.charCodeAt(0), undefined) ? letter : '_')).join('');
  let name = `${word}_${request + 1}`;
  while (plain.text.includes(name)) name = `_${name}`;
  return name;
}

/** `namespace.default`, `namespace['default']` or `const { default: x } = namespace`. */
function readsDefault(use: ts.Identifier): boolean {
  const { parent } = withWrappers(use);
  const isDefault = (key: ts.Node | undefined): boolean =>
    key !== undefined && (ts.isStringLiteral(key) ? key.text === 'default' : isNamed(key, 'default'));
  if (ts.isPropertyAccessExpression(parent)) return isDefault(parent.name);
  if (ts.isElementAccessExpression(parent)) return isDefault(parent.argumentExpression);
  const pattern =
    ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name) ? parent.name.elements : [];
  return pattern.some(({ propertyName }) => isDefault(propertyName));
}

// Writes imports and exports as tsc does for CommonJS: an import runs where it stands, and an exported variable is a
// property of `exports`. The tests hold this to tsc's own output.
import path from 'node:path';
import ts = require('typescript');
import type { ImportedName } from '../types';
import { declaresAnywhere } from './facts';
import { DEFAULT, RUNTIME, type Draft, type Local } from './linkage';
import { readFrom } from './references';
import { announceChange } from './runtime-calls';
import { boundNames, isNamed, textOf, withoutWrappers, withWrappers } from './syntax';

/** Gives the text that goes round the statements. The block lets a file declare its own `require` and `__dirname`. */
export function asCommonJs(draft: Draft, isModule: boolean): { head: string; tail: string } {
  const { locals, linkage, plain, variable } = draft;
  const names = [...new Set(locals.map((local) => local.name))];
  const hoisted = names.flatMap((name) => locals.filter((local) => local.name === name && isFunction(draft, local)));
  const others = locals.filter((local) => !hoisted.includes(local));
  const listed = [...others.filter((local) => !isDefaultStatement(local)), ...linkage.reexports].map(({ as }) => as);
  const holder = declaresAnywhere(plain.tree, 'exports') ? `${RUNTIME}_exports` : 'exports';
  const head = [
    // An inner variable may hide `exports` from code that uses an exported name.
    holder === 'exports' ? '' : `const ${holder} = exports;`,
    isModule ? `${RUNTIME}.markAsModule(exports);` : '',
    ...draft.order.filter((as) => listed.includes(as)).map((as) => `${member('exports', as)} = void 0;`),
    ...hoisted.map((local) => `${assignment(local)};`),
    hoisted.some(({ name }) => name === DEFAULT) ? `${RUNTIME}.nameDefault(${DEFAULT});` : '',
  ];
  const statements = new Set(others.map(({ node }) => node).filter(ts.isVariableStatement));
  const assigned = [...statements].flatMap(({ declarationList }) => declarationList.declarations).filter(needsNoName);
  for (const declaration of assigned) plain.after(declaration, ']');
  for (const local of others) exportOnceDeclared(draft, local, assigned);
  for (const declaration of assigned) assignToExports(draft, declaration);
  // Of two assignments that end together, as in `a = b = 1`, the outer one must be edited first.
  const uses = [...names, ...draft.ambient].flatMap((name) => variable(name).uses).sort((a, b) => a.pos - b.pos);
  for (const use of uses) followUse(draft, use, holder);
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

/** A function or a class takes its name from a variable, so its variable stays. */
function needsNoName({ name, initializer }: ts.VariableDeclaration): boolean {
  const value = initializer && withoutWrappers(initializer);
  return !value || !ts.isIdentifier(name) || !(ts.isFunctionLike(value) || ts.isClassExpression(value));
}

/** `export const a = 1` becomes `const {} = [exports.a = 1]`, which declares nothing. */
function assignToExports({ plain }: Draft, declaration: ts.VariableDeclaration): void {
  plain.before(declaration, '{} = [');
  for (const name of boundNames(declaration.name)) {
    const { parent } = name;
    const isShorthand = ts.isBindingElement(parent) && !parent.propertyName && !parent.dotDotDotToken;
    const key = isShorthand && ts.isObjectBindingPattern(parent.parent) ? `${textOf(name)}: ` : '';
    plain.replace(name, key + member('exports', textOf(name)));
  }
}

function exportOnceDeclared({ plain, variable }: Draft, local: Local, assigned: readonly ts.Node[]): void {
  if (local.name === DEFAULT) return plain.follow(local.node, assignment(local));
  for (const { parent } of variable(local.name).declarations) {
    const declaration = ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
    if (assigned.includes(declaration)) {
      if (local.as !== local.name) plain.after(declaration, `, ${assignment(local, member('exports', local.name))}`);
    } else if (ts.isVariableDeclaration(declaration) && declaration.initializer) {
      // One more declarator, which declares nothing, lets the next one read the property.
      plain.after(declaration, `, {} = [${assignment(local)}]`);
    } else {
      const statement = ts.findAncestor(declaration, (node) => node.parent === plain.tree);
      plain.follow(statement as ts.Node, assignment(local));
    }
  }
}

/** `export let a` lives in `exports`. Any other variable stays one, and each assignment copies it there. */
function followUse(draft: Draft, use: ts.Identifier, holder: string): void {
  const name = textOf(use);
  const exported = draft.locals.filter((local) => local.name === name);
  const home = exported.find(({ node }) => ts.isVariableStatement(node));
  const isProperty = home !== undefined || draft.ambient.includes(name);
  const value = isProperty ? member(holder, name) : name;
  const copies = exported.filter((local) => local !== home).map(({ as }) => `, ${member(holder, as)} = ${value}`);
  announceChange(draft, use, copies.join(''));
  if (isProperty) readFrom(draft.plain, use, value);
}

function writeRequest(draft: Draft, request: number): void {
  const { plain, linkage, sites, variable } = draft;
  const quoted = JSON.stringify(linkage.requests[request]?.specifier);
  const own = (list: ImportedName[]): ImportedName[] => list.filter((each) => each.request === request);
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
    const copied = draft.copies.get(as);
    if (name === undefined) lines.push(`${member('exports', as)} = ${copied ?? namespace(true)};`);
    else if (copied) lines.push(`${member('exports', as)} = ${member(holderOf(name), name)};`);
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

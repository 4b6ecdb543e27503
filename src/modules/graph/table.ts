// The module graph. A row is one version of one file, and its imports lead to the versions that it was made from.
// No other file writes a row. There is one table for the process, as Node has one cache of modules.
import { debuglog } from 'node:util';
import { runtime } from '../runtimes/runtime';

export type Way = 'import' | 'require';
export type Runner = 'node' | 'neighbour' | 'commonjs' | 'linker';

/**
 * What a file may do, from least to most. The last two also let JavaScript mix both module formats: `forgiving` in one
 * file, and `tsx` in all that it imports.
 */
const RULES = ['node', 'typescript', 'forgiving', 'tsx'] as const;
export type Rules = (typeof RULES)[number];

export interface Import {
  specifier: string;
  way: Way;
  /** Whether it is an `import` statement, which has run once its importer has. */
  isStatic?: boolean | undefined;
  /** An import that led nowhere has none. */
  target?: Row | undefined;
}

/** What a file was like when it was read. See refresh/version.ts. */
export interface Version {
  text: string;
  savedAt: number | undefined;
  readAt: number;
  /** Its `stat` in short, unless it was saved so lately that the next save might leave that the same. */
  signature: string | undefined;
  /** What its package.json and tsconfig said. */
  options?: string;
}

export type Status =
  | { state: 'new' | 'running' }
  | { state: 'done'; cacheEntry: NodeJS.Module | undefined }
  /** Without `thrown`, it only may have failed, as one of the imports of an ES module that has. */
  | { state: 'failed'; at: number; thrown: { error: unknown } | undefined };

export interface Fields {
  /** The real path, or the URL of what is no file. */
  file: string;
  /** The query and fragment of its URL, which make a new instance. */
  suffix: string;
  /** A file that no config has led to is the tool's, and has none. */
  rules: Rules | undefined;
  imports: Map<string, Import>;
  /** The file that asked for it last. */
  importer?: string;
  /** Whether the tool may hold it too. */
  isShared: boolean;
  /** Node may hold an older version that it cannot forget, so Node must not import this one. */
  isStaleInNode: boolean;
  version?: Version;
  runner?: Runner | undefined;
  status: Status;
}

export type Row = Readonly<Fields>;

const rows = new Map<string, Row>();
let momentCount = 0;
const log = debuglog('liftoff');

/** Orders failures and the starts of loads. A failure is shared by the loads that began before it. */
export function nextMoment(): number {
  return ++momentCount;
}

function update(row: Row, changes: Partial<Fields>): void {
  Object.assign(row, changes);
}

function addRow(
  { file, suffix, rules }: Pick<Row, 'file' | 'suffix' | 'rules'>,
  isShared: boolean,
  isStaleInNode: boolean,
): Row {
  const row: Row = { file, suffix, rules, imports: new Map(), isShared, isStaleInNode, status: { state: 'new' } };
  rows.set(file + suffix, row);
  return row;
}

/** The row of a file's present version. Taking a file out of `require.cache` starts a new one. */
export function rowOf(file: string, suffix = ''): Row {
  const row = rows.get(file + suffix);
  if (!row) return addRow({ file, suffix, rules: undefined }, Boolean(cacheEntryOf({ file, suffix })), false);
  const entry = row.status.state === 'done' && row.status.cacheEntry;
  return entry && entry !== cacheEntryOf(row) ? addRow(row, row.isShared, row.isStaleInNode) : row;
}

export function isCurrent(row: Row): boolean {
  return rowOf(row.file, row.suffix) === row;
}

/** Starts a new version, so that the next import of the file runs it again. Only its importers hold the old row. */
export function forget(row: Row, isStaleInNode: boolean): Row {
  delete runtime.cache[row.file + row.suffix];
  return addRow(row, false, isStaleInNode);
}

export function importOf({ imports }: Row, specifier: string, way: Way): Import | undefined {
  return imports.get(`${way} ${specifier}`);
}

export function addImport(importer: Row, edge: Import): void {
  importer.imports.set(`${edge.way} ${edge.specifier}`, edge);
}

/** A file gets the rules of what imports it, and is shared if that is. */
export function inherit(row: Row, { file, rules, isShared }: Row): void {
  update(row, { importer: file, isShared: row.isShared || isShared || !rules });
  if (rules) giveRules(row, rules === 'forgiving' ? 'typescript' : rules);
}

export function giveRules(row: Row, rules: Rules): void {
  if (!row.rules || RULES.indexOf(rules) > RULES.indexOf(row.rules)) update(row, { rules });
}

export function share(row: Row): void {
  update(row, { isShared: true });
}

export function setVersion(row: Row, version: Version): void {
  update(row, { version });
}

/** Whoever runs a file says so here, and so `NODE_DEBUG=liftoff` tells what did happen. */
export function setRunner(row: Row, runner: Runner | undefined, why: string): void {
  if (runner && runner !== row.runner) log('%s: %s, as %s', row.file, runner, why);
  update(row, { runner });
}

export function start(row: Row): void {
  update(row, { status: { state: 'running' } });
}

/** Node does not tell of the files that it runs for an ES module, but they have ended before that has. */
export function finish(root: Row): void {
  const ended = new Set([root]);
  for (const row of ended) {
    if (!row.runner) setRunner(row, 'node', 'Node can run it as it is');
    update(row, { status: { state: 'done', cacheEntry: cacheEntryOf(row) } });
    for (const { isStatic, target } of row.runner === 'node' ? row.imports.values() : []) {
      const isUnfinished = target && target.status.state !== 'done' && !isRunByUs(target);
      if (isStatic && isUnfinished) ended.add(target);
    }
  }
}

export function fail(row: Row, thrown?: { error: unknown }): void {
  update(row, { status: { state: 'failed', at: nextMoment(), thrown } });
}

/** Bun has its ES modules in there too, which says nothing of who else holds one. */
export function cacheEntryOf({ file, suffix }: Pick<Row, 'file' | 'suffix'>): NodeJS.Module | undefined {
  return runtime.runsCompiledCode ? runtime.cache[file + suffix] : undefined;
}

/** Whether a file is running or has run to its end. */
export function hasStarted(row: Row): boolean {
  return row.status.state === 'running' || row.status.state === 'done' || cacheEntryOf(row) !== undefined;
}

export function isRunByUs({ runner }: Pick<Row, 'runner'>): boolean {
  return runner === 'commonjs' || runner === 'linker';
}

/** Whether it is TypeScript that we compile, or was loaded for such a file. */
export function isUnderTypeScript({ rules }: Row): boolean {
  return rules !== undefined && rules !== 'node';
}

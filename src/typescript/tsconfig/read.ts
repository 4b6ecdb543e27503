import path from 'node:path';
import type { TsConfigJson } from 'get-tsconfig';
import { onDemand } from '../../base/node/on-demand';
import { codeOf } from '../../base/values';
import { FORMATS } from '../../data/formats/table';
import { parseData } from '../../data/read';
import { readText } from '../../data/text';
import { statOf } from '../../discover/folders';
import { findPackage } from '../../discover/packages';
import type { Semantics } from '../types';
import type { Notes, Resolved } from './resolve';

export type { Notes };

const parseModule = onDemand(() => import('./resolve'));

export interface Tsconfig {
  semantics: Semantics;
  /** The paths that a bare import may stand for. */
  matchPaths(specifier: string): string[];
  /** The paths that a file in `outDir` may have been compiled from, still with its extension. */
  sourcesOf(output: string): string[];
}

/** Gives each file the tsconfig that it is compiled with: the nearest, or one that this refers to. */
export type Project = (file: string) => Tsconfig;

type Parsed = Tsconfig & { path: string; config: TsConfigJson; includes(file: string): boolean };

const TARGETS_THAT_ASSIGN_FIELDS = ['es3', 'es5', 'es6', ...[15, 16, 17, 18, 19, 20, 21].map((year) => `es20${year}`)];

export function readProject(file: string, notes: Notes): Project {
  const root = read(file, notes);
  let referred: Parsed[] | undefined;
  return (source) => {
    if (!root.config.references?.length || root.includes(source)) return root;
    referred ??= referredBy(root, notes);
    const owner = referred.find((each) => each.includes(source));
    // Editors and bundlers read `paths` from the root, so projects often have them only there.
    const matchPaths = (specifier: string): string[] =>
      [owner, root].flatMap((each) => each?.matchPaths(specifier) ?? []);
    return owner ? { ...owner, matchPaths } : root;
  };
}

function referredBy(root: Parsed, notes: Notes): Parsed[] {
  const found = new Map([[root.path, root]]);
  for (const { path: file, config } of found.values()) {
    for (const reference of Array.isArray(config.references) ? config.references : []) {
      const target = path.resolve(path.dirname(file), String(reference?.path));
      const next = statOf(target)?.isDirectory() ? path.join(target, 'tsconfig.json') : target;
      if (!found.has(next)) found.set(next, read(next, notes));
    }
  }
  return [...found.values()];
}

function read(file: string, notes: Notes): Parsed {
  notes.files.add(file);
  let whole: Resolved | undefined;
  const resolved = (): Resolved => {
    whole ??= parseModule().resolveTsconfig(file, notes);
    return whole;
  };
  const simple = readIfSimple(file);
  const config = simple ?? resolved().config;
  const options = config.compilerOptions ?? {};
  const folder = path.dirname(file);
  return {
    path: file,
    config,
    semantics: semanticsOf({ ...defaultsOfOwnVersion(folder, options), ...options }),
    matchPaths: (specifier) => (simple ? [] : resolved().matchPaths(specifier)),
    includes: (source) => resolved().includes(source),
    sourcesOf: (output) => sourcesOf(output, folder, resolved().config.compilerOptions ?? {}),
  };
}

/** A tsconfig with no base and no aliases means what it says, and needs no library loaded. */
function readIfSimple(file: string): TsConfigJson | undefined {
  try {
    const config = Object(parseData(readText(file), file, FORMATS.json)) as TsConfigJson;
    const { paths, baseUrl } = config.compilerOptions ?? {};
    return (config.extends ?? paths ?? baseUrl) === undefined ? config : undefined;
  } catch (error) {
    // The library reads it again, and then the fault is reported.
    if (codeOf(error) === undefined) throw error;
    return undefined;
  }
}

/** TypeScript 6.0 changed the defaults of these three options. A project on an earlier version keeps the old ones. */
function defaultsOfOwnVersion(folder: string, { module }: TsConfigJson.CompilerOptions): TsConfigJson.CompilerOptions {
  const version = findPackage('typescript', folder, () => undefined)?.manifest.version;
  if (!(Number.parseInt(String(version)) < 6)) return {};
  const kind = String(module).toLowerCase();
  const isNode = kind.startsWith('node');
  return { target: isNode ? 'es2022' : 'es5', strict: false, esModuleInterop: isNode || kind === 'preserve' };
}

function semanticsOf(options: TsConfigJson.CompilerOptions): Semantics {
  const target = String(options.target).toLowerCase();
  const text = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
  return {
    useDefineForClassFields: Boolean(options.useDefineForClassFields ?? !TARGETS_THAT_ASSIGN_FIELDS.includes(target)),
    experimentalDecorators: Boolean(options.experimentalDecorators),
    emitDecoratorMetadata: Boolean(options.emitDecoratorMetadata),
    strictNullChecks: Boolean(options.strictNullChecks ?? options.strict ?? true),
    alwaysStrict: Boolean(options.alwaysStrict ?? options.strict ?? true),
    verbatimModuleSyntax: Boolean(options.verbatimModuleSyntax ?? options.preserveValueImports),
    esModuleInterop: options.esModuleInterop !== false,
    jsx: text(options.jsx)?.toLowerCase(),
    jsxFactory: text(options.jsxFactory),
    jsxFragmentFactory: text(options.jsxFragmentFactory),
    jsxImportSource: text(options.jsxImportSource),
    reactNamespace: text(options.reactNamespace),
  };
}

function sourcesOf(output: string, folder: string, { outDir, rootDir }: TsConfigJson.CompilerOptions): string[] {
  if (!outDir) return [];
  const inside = path.relative(path.resolve(folder, outDir), output);
  if (inside.startsWith('..')) return [];
  return (rootDir ? [rootDir] : ['.', 'src']).map((root) => path.resolve(folder, root, inside));
}

// The rules for `import()`. They run in this thread where `registerHooks` is sound, and in Node's hooks thread elsewhere.
import { fork, type Steps } from '../../base/steps';
import { codeOf } from '../../base/values';

/** What a set of hooks is for. It leaves everything else alone. */
export interface Filter {
  /** The URL of one file. */
  url?: string;
  /** Specifiers that mean that URL, such as the folder that the file is the index of. */
  aliases?: readonly string[];
  /** In place of a `url`, the hooks serve every file with one of these extensions, unless another loader turns it into JavaScript. */
  extensions?: readonly string[];
  /** The extensions of the project's JavaScript that we are asked about. Other hooks get a file that we decline. */
  scripts?: readonly string[];
  /** Whether another loader's CommonJS is passed over, because `require` gives the same with all its names. */
  prefersRequire?: boolean;
}

export interface HookedImport {
  url: string;
  specifier: string;
  parentUrl: string | undefined;
}

export interface Served {
  filter: Filter;
  /** Gives the source of an ES module, or nothing to leave the file to Node. */
  serve(request: HookedImport): string | undefined | Promise<string | undefined>;
  /** The import that led to each URL, since Node does not tell the `load` hook who asked. */
  requests: Map<string, HookedImport>;
}

export interface HookContext {
  conditions?: Iterable<string>;
  parentURL?: string | undefined;
  format?: string | null | undefined;
}

export interface HookResult {
  url?: string;
  format?: string | null | undefined;
  source?: unknown;
  shortCircuit?: boolean;
}

export type Next = (request: string, context: HookContext) => HookResult | Promise<HookResult>;

function* call<T>(action: () => T | Promise<T>): Steps<T> {
  return yield* fork(action as () => T, action);
}

function covers(filter: Filter, url: string): boolean {
  if (!url.startsWith('file:')) return false;
  const isScript = hasExtension(url, filter.scripts) && !url.includes('/node_modules/');
  return isScript || withoutQuery(url) === filter.url || hasExtension(url, filter.extensions);
}

function hasExtension(url: string, extensions: readonly string[] = []): boolean {
  return extensions.some((extension) => withoutQuery(url).toLowerCase().endsWith(extension));
}

function withoutQuery(url: string): string {
  return url.split(/[?#]/, 1)[0] as string;
}

export function* resolve(
  { filter, requests }: Served,
  specifier: string,
  context: HookContext,
  next: Next,
): Steps<HookResult> {
  const isAlias = filter.aliases?.includes(specifier);
  const result = yield* call(() => next(isAlias ? (filter.url as string) : specifier, context));
  const { url = '' } = result;
  if (covers(filter, url)) requests.set(url, { url, specifier, parentUrl: context.parentURL });
  return result;
}

export function* load(served: Served, url: string, context: HookContext, next: Next): Steps<HookResult> {
  const { filter } = served;
  if (!covers(filter, url) || filter.aliases) return yield* call(() => next(url, context));
  // Node merges what a hook passes on into the context itself.
  const { format } = context;
  const theirs = hasExtension(url, filter.extensions) ? yield* askOthers(url, context, next) : undefined;
  const isCommonJs = theirs?.format === 'commonjs' && theirs.source != null && !filter.prefersRequire;
  if (theirs && (theirs.format === 'module' || isCommonJs)) return theirs;
  const source = yield* call(() =>
    served.serve(served.requests.get(url) ?? { url, specifier: url, parentUrl: undefined }),
  );
  if (source === undefined) return yield* call(() => next(url, { ...context, format }));
  return { format: 'module', source, shortCircuit: true };
}

const REFUSALS: readonly unknown[] = [
  'ERR_UNKNOWN_FILE_EXTENSION',
  'ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX',
  'ERR_INVALID_TYPESCRIPT_SYNTAX',
  'ERR_UNSUPPORTED_NODE_MODULES_TYPE_STRIPPING',
];

function* askOthers(url: string, context: HookContext, next: Next): Steps<HookResult | undefined> {
  // `null` is Node's word for a package without a type. It would load a parser of its own to tell, and print warnings.
  // Yarn's hook leaves it undefined, as does that of a loader such as ts-node, which must be free to choose.
  // The test of Yarn is "Plug'n'Play", in package-managers.habitat.ts.
  const isUnknown = context.format === null || (context.format === undefined && process.versions.pnp);
  const format = isUnknown ? 'typescript' : context.format;
  try {
    return yield* call(() => next(url, { ...context, format }));
  } catch (error) {
    if (REFUSALS.includes(codeOf(error))) return undefined;
    throw error;
  }
}

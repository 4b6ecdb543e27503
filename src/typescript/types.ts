import type { Position } from '../data/position';

export type Format = 'module' | 'commonjs';

/** The options of a tsconfig that change what a file does, with their defaults worked out. */
export interface Semantics {
  useDefineForClassFields?: boolean;
  experimentalDecorators?: boolean;
  emitDecoratorMetadata?: boolean;
  strictNullChecks?: boolean;
  alwaysStrict?: boolean;
  verbatimModuleSyntax?: boolean;
  esModuleInterop?: boolean;
  jsx?: string;
  jsxFactory?: string;
  jsxFragmentFactory?: string;
  jsxImportSource?: string;
  reactNamespace?: string;
  /** No tsconfig has this. It lets JavaScript have `module.exports` beside `import`, as TypeScript may. */
  mayMixFormats?: boolean;
}

/** Everything that the compiler's output depends on. */
export interface Input {
  text: string;
  language: 'ts' | 'tsx' | 'js' | 'jsx';
  /** What the extension or the package says. The text itself may overrule it. */
  format: Format;
  semantics: Semantics;
}

/** A name taken from the module at an index of `requests`. No name stands for its whole namespace. */
export interface ImportedName {
  request: number;
  name?: string | undefined;
  /** The local name of an import, or the exported name of a re-export. */
  as: string;
  at: Position;
  /** Whether TypeScript only passes it on or names it in decorator metadata, as it may do with a type. */
  mayBeType?: true;
}

export interface ModuleRequest {
  specifier: string;
  attributes?: Record<string, string> | undefined;
  /** `import()` has none. */
  at?: Position;
}

/** What an ES module needs from other modules, and offers to them. */
export interface Linkage {
  /** The static imports, in order. */
  requests: ModuleRequest[];
  imports: ImportedName[];
  /** Of its own variables. */
  exports: { as: string; at: Position }[];
  reexports: ImportedName[];
  /** The requests of `export *`. */
  stars: number[];
}

export interface Compiled extends Linkage {
  format: Format;
  /** Either format is text for Node's CommonJS wrapper, and takes its `Runtime` from `module.runtime`. */
  code: string;
  /** The names of the types that it exports. `export type *` leaves them unknown. */
  types: string[] | 'unknown';
  hasTopLevelAwait: boolean;
  usesMetaResolve: boolean;
  /** Whether `esModuleInterop` is on. */
  hasInterop: boolean;
}

/** With `isPeek` it runs no getter of CommonJS, which may do work or not be ready, and gives `undefined` for one. */
export type Getter = (isPeek?: boolean) => unknown;

/** What compiled code of either format calls. */
export interface Runtime {
  meta: object;
  import(specifier: unknown, options?: ImportCallOptions): Promise<unknown>;
  /** Wraps each assignment to an exported variable. */
  changed<T>(value: T): T;
  /** Names the function of `export default function () {}`. */
  nameDefault(value: object): void;
}

export interface ModuleRuntime extends Runtime {
  /** Receives the module's body, which calls `declare`, pauses, and runs when it is resumed. */
  define(body: () => Generator<void> | AsyncGenerator<void>): void;
  declare(exports: [name: string, getter: Getter][]): void;
  /** Whether it goes without CommonJS's variables, as a JavaScript config that is reloaded did the first time. */
  isBare: boolean;
  /** Has a getter for each import. */
  imports: object;
  importedValues(): unknown[];
}

export interface CommonJsRuntime extends Runtime {
  /** What an `import` statement calls. */
  require(specifier: string): unknown;
  markAsModule(exports: object): void;
  /** An object whose `default` is the default import of what `require` gave. */
  withDefault(exported: unknown, specifier: string): object;
  /** The value of an `import * as`. */
  asNamespace(exported: unknown, specifier: string, readsDefault: boolean): unknown;
  /** `export { name as key } from` and `export * from`. */
  passOn(target: object, key: string, source: unknown, name: string): void;
  passOnAll(target: object, source: unknown): void;
}

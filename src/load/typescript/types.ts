export type Format = 'module' | 'commonjs';

/** The options of a tsconfig that change what a file does, with their defaults worked out. */
export interface Semantics {
  useDefineForClassFields?: boolean;
  experimentalDecorators?: boolean;
  emitDecoratorMetadata?: boolean;
  strictNullChecks?: boolean;
  verbatimModuleSyntax?: boolean;
  esModuleInterop?: boolean;
  jsx?: string;
  jsxFactory?: string;
  jsxFragmentFactory?: string;
  jsxImportSource?: string;
  reactNamespace?: string;
}

/** Everything that the compiler's output depends on. */
export interface Input {
  text: string;
  language: 'ts' | 'tsx' | 'js';
  /** What the extension or the package says. The text itself may overrule it. */
  format: Format;
  semantics: Semantics;
}

/** A name taken from the module at an index of `requests`. No name stands for its whole namespace. */
export interface Borrowed {
  request: number;
  name?: string;
  /** The local name of an import, or the exported name of a re-export. */
  as: string;
  /** Whether it may be used only by decorator metadata, which names types too. */
  mayBeType?: true;
}

/** What an ES module needs from other modules, and offers to them. */
export interface Linkage {
  /** The static imports, in order. */
  requests: { specifier: string; attributes?: Record<string, string> }[];
  /** Only those that the code uses. */
  imports: Borrowed[];
  reexports: Borrowed[];
  /** The requests of `export *`. */
  stars: number[];
}

export interface Compiled extends Linkage {
  format: Format;
  /** Either format is text for Node's CommonJS wrapper, and takes its `Runtime` from `module.runtime`. */
  code: string;
  hasTopLevelAwait: boolean;
  /** Whether a statement stands above an import, so that CommonJS runs it before that import. */
  hasCodeAboveImport: boolean;
  /** Whether some code could not stay on its line, so that `code` ends in a source map. */
  hasSourceMap: boolean;
}

export type Getters = Record<string, () => unknown>;

/** The body of an ES module. It hands over its exports, pauses, and runs when it is resumed. */
export type Body = (declare: (exports: Getters) => void) => Generator<void> | AsyncGenerator<void>;

/** What compiled code calls. */
export interface Runtime {
  meta: object;
  import(specifier: unknown, options?: ImportCallOptions): Promise<unknown>;
  /** Wraps each assignment to an exported variable. */
  changed<T>(value: T): T;
  /** For an ES module: a getter for each import, and the receiver of its body. */
  imports?: object;
  define?(body: Body): void;
  /** For CommonJS: what an `import` statement calls, and what finishes an `import * as`. */
  require?(specifier: string): unknown;
  withMethods?(namespace: object): object;
}

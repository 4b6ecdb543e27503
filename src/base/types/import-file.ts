// The types of `importFile` and `importFileSync`.

export interface ImportFileOptions {
  /** Runs the file again though it is unchanged, as for one that reads variables. Its unchanged imports do not run again. */
  reload?: boolean | undefined;
}

export interface ImportedFile {
  /** What `import * as` gives. CommonJS's `module.exports` is its `default`. */
  readonly namespace: Readonly<Record<string, unknown>>;
  /** The project's other files that it was made from. */
  readonly dependencies: readonly string[];
}

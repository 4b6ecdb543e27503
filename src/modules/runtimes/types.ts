export interface Runtime {
  /** Whether Node's own loader is there, to be hooked and asked. */
  isHookable: boolean;
  /** Bun and Deno load TypeScript themselves, and get nothing from our compiler or our linker. */
  runsCompiledCode: boolean;
  /** `require.cache`, or what stands in for it. */
  cache: NodeJS.Dict<NodeJS.Module>;
  /** `require` of a file by its path. */
  require(file: string): unknown;
  /** A CommonJS module for compiled code to run in. It stays out of the cache. */
  createModule(file: string): NodeJS.Module;
  /** What `require` does with a file whose extension has no handler. */
  runAsJavaScript: (cjsModule: NodeJS.Module, file: string) => unknown;
}

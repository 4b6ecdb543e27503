// Keeps V8's bytecode for TypeScript in the cache, which halves the wait after an edit.
// Node's own compile cache would do this too, but only for the tool's whole process.
import fs from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { HAS_NODES_LOADER, nodeRequire, OWN_FILE } from '../../base/node/require';
import { activeFlags } from '../../base/node/runtime';
import { exists } from '../../discover/folders';
import { readEntry, writeEntry } from './folder';

/** The build sets this. V8 checks only the length of the source that bytecode was made from. */
declare const COMPILER_ID: string;

/** How to store the bytecode of each library that had none. There is one for the process, like the libraries. */
const unstored: (() => void)[] = [];

/** Puts the parser or the whole compiler into `require.cache`, from its bytecode if there is any. */
export function preloadLibrary(name: 'typescript-parser' | 'typescript'): void {
  // In a bundled tool there is no such file.
  const file = fileOf(name);
  if (!HAS_NODES_LOADER || nodeRequire.cache[file] || !exists(file)) return;
  // Each Node has an entry of its own, so that two of them do not take turns to replace one.
  const slot = JSON.stringify([name, COMPILER_ID, process.execPath, process.versions.v8, process.arch, v8Flags()]);
  const head = Buffer.from(`${slot}\n`);
  const entry = readEntry(slot);
  const cachedData = entry?.subarray(0, head.length).equals(head) ? entry.subarray(head.length) : undefined;
  const text = `(function (exports, require, module, __filename, __dirname) {${fs.readFileSync(file, 'latin1')}\n})`;
  const script = new vm.Script(text, { filename: file, cachedData });

  const module = Object.assign(new Module(file), { filename: file, loaded: true });
  const run = script.runInThisContext() as (...variables: unknown[]) => void;
  run(module.exports, nodeRequire, module, file, path.dirname(file));
  nodeRequire.cache[file] = module;
  // The whole compiler has the parser in it.
  nodeRequire.cache[fileOf('typescript-parser')] ??= module;
  if (cachedData && !script.cachedDataRejected) return;
  unstored.push(() => writeEntry(slot, () => Buffer.concat([head, script.createCachedData()])));
}

function fileOf(library: string): string {
  return path.join(path.dirname(OWN_FILE), `vendor-${library}.js`);
}

/** To be called after a compile, since V8 compiles a function only when it is first called. */
export function storeBytecode(): void {
  for (const store of unstored.splice(0)) store();
}

/** V8 refuses bytecode that was made under other flags of its own. It is enough that those get another slot. */
function v8Flags(): string[] {
  return activeFlags().filter((flag) => flag.startsWith('--'));
}

// Keeps V8's bytecode for TypeScript in the cache, which halves the wait after an edit.
// Node's own compile cache would do this too, but only for the tool's whole process.
import fs from 'node:fs';
import Module from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { IS_SANDBOXED, nodeRequire, OWN_FILE } from '../../base/node/require';
import { activeFlags } from '../../base/node/runtime';
import { exists } from '../../discover/folders';
import { readEntry, writeEntry } from './folder';

/** Where the build puts TypeScript. In a bundled tool there is no such file. */
const LIBRARY = path.join(path.dirname(OWN_FILE), 'vendor-typescript.js');

/**
 * Puts TypeScript into `require.cache`, from its bytecode if there is any. Otherwise returns a function that stores the
 * bytecode. That is to be called after a compile, since V8 compiles a function only when it is first called.
 */
export function preloadTypeScript(): (() => void) | undefined {
  if (IS_SANDBOXED || nodeRequire.cache[LIBRARY] || !exists(LIBRARY)) return undefined;
  const source = fs.readFileSync(LIBRARY);
  // Each Node has an entry of its own, so that two of them do not take turns to replace one.
  const slot = JSON.stringify(['bytecode', process.versions.node, process.versions.v8, process.arch, v8Flags()]);
  const headOf = (bytecode: Buffer): string => `${slot} ${process.execPath} ${checksum(source)} ${checksum(bytecode)}`;
  const cachedData = intactPart(readEntry(slot), headOf);
  const text = `(function (exports, require, module, __filename, __dirname) {${source.toString('latin1')}\n})`;
  const script = new vm.Script(text, { filename: LIBRARY, cachedData });

  const module = Object.assign(new Module(LIBRARY), { filename: LIBRARY, loaded: true });
  const run = script.runInThisContext() as (...variables: unknown[]) => void;
  run(module.exports, nodeRequire, module, LIBRARY, path.dirname(LIBRARY));
  nodeRequire.cache[LIBRARY] = module;
  if (cachedData && !script.cachedDataRejected) return undefined;
  return () =>
    writeEntry(slot, () => {
      const bytecode = script.createCachedData();
      return Buffer.concat([Buffer.from(`${headOf(bytecode)}\n`), bytecode]);
    });
}

function checksum(bytes: Buffer): number {
  return process.getBuiltinModule('node:zlib').crc32(bytes);
}

/** V8 refuses bytecode that was made under other flags of its own. It is enough that those get another slot. */
function v8Flags(): string[] {
  return activeFlags().filter((flag) => flag.startsWith('--'));
}

/** V8 has no checksum, and would crash on damaged bytecode. */
function intactPart(entry: Buffer | undefined, headOf: (bytecode: Buffer) => string): Buffer | undefined {
  const end = entry?.indexOf('\n') ?? -1;
  if (!entry || end === -1) return undefined;
  const bytecode = entry.subarray(end + 1);
  return entry.toString('utf8', 0, end) === headOf(bytecode) ? bytecode : undefined;
}

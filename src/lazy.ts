// Everything that a plain launch does not need. The build makes each relative module here a bundle of its own.
import type { Extensions, FlagsCallback, ModuleLoader } from './types';
import type { ChildProcess } from 'node:child_process';

export const show = () => require('./show') as typeof import('./show');
export const invalidOptions = () => require('./invalid-options') as typeof import('./invalid-options');
export const warnings = () => require('./discover/warnings') as typeof import('./discover/warnings');
export const configs = () => require('./config/configs') as typeof import('./config/configs');
export const globConfig = () => require('./discover/glob-config') as typeof import('./discover/glob-config');
export const resolver = () => require('./discover/modules') as typeof import('./discover/modules');
export const pathSpec = () => require('./discover/path-spec') as typeof import('./discover/path-spec');
export const allExtensions = () => require('./load/all-extensions') as typeof import('./load/all-extensions');
export const loaders = () => require('./load/loaders') as typeof import('./load/loaders');
export const mainConfig = () => require('./load/main-config') as typeof import('./load/main-config');
export const modules = () => require('./load/modules') as typeof import('./load/modules');
export const preload = () => require('./load/preload') as typeof import('./load/preload');
export const requireHooks = () => require('./load/require-hooks') as typeof import('./load/require-hooks');
export const importHooks = () => require('./load/import-hooks/install') as typeof import('./load/import-hooks/install');
export const hooksThread = () =>
  require('./load/import-hooks/through-thread') as typeof import('./load/import-hooks/through-thread');
export const data = () => require('./load/data') as typeof import('./load/data');
export const jsonc = () => require('./load/formats/jsonc') as typeof import('./load/formats/jsonc');
export const json5 = () => require('./load/formats/json5') as typeof import('./load/formats/json5');
export const yaml = () => require('./load/formats/yaml') as typeof import('./load/formats/yaml');
export const toml = () => require('./load/formats/toml') as typeof import('./load/formats/toml');
export const ini = () => require('./load/formats/ini') as typeof import('./load/formats/ini');
export const typescript = () => require('./load/typescript/register') as typeof import('./load/typescript/register');
export const compiler = () =>
  require('./load/typescript/compiler/compile') as typeof import('./load/typescript/compiler/compile');
export const cacheStore = () =>
  require('./load/typescript/cache-store') as typeof import('./load/typescript/cache-store');
export const packageImports = () =>
  require('./load/typescript/resolve-package') as typeof import('./load/typescript/resolve-package');
export const scanImports = () =>
  require('./load/typescript/modules/scan-imports') as typeof import('./load/typescript/modules/scan-imports');
export const metaResolve = () =>
  require('./load/typescript/modules/meta-resolve') as typeof import('./load/typescript/modules/meta-resolve');
export const tsconfig = () => require('./load/typescript/tsconfig') as typeof import('./load/typescript/tsconfig');
export const knownFlags = () => require('./respawn/known-flags') as typeof import('./respawn/known-flags');
export const respawn = () => require('./respawn/respawn') as typeof import('./respawn/respawn');
export const child = () => require('./respawn/child') as typeof import('./respawn/child');
export const keyedFiles = () => require('./legacy/keyed-files') as typeof import('./legacy/keyed-files');
export const dotenv = () => require('./load/formats/dotenv') as typeof import('./load/formats/dotenv');
export const settings = () => require('./settings/resolve') as typeof import('./settings/resolve');
export const problems = () => require('./settings/report/problems') as typeof import('./settings/report/problems');
export const watch = () => require('./settings/watch') as typeof import('./settings/watch');
export const save = () => require('./settings/save/save') as typeof import('./settings/save/save');
export const editJson = () => require('./settings/save/edit-json') as typeof import('./settings/save/edit-json');
export const editYaml = () => require('./settings/save/edit-yaml') as typeof import('./settings/save/edit-yaml');
export const editIni = () => require('./settings/save/edit-ini') as typeof import('./settings/save/edit-ini');
export const run = () => require('./cli/run') as typeof import('./cli/run');
export const help = () => require('./cli/help') as typeof import('./cli/help');
export const explain = () => require('./cli/explain') as typeof import('./cli/explain');
export const completions = () => require('./cli/completions') as typeof import('./cli/completions');
export const handOver = () => require('./cli/hand-over') as typeof import('./cli/hand-over');
export const failure = () => require('./cli/failure') as typeof import('./cli/failure');
export const usage = () => require('./cli/usage') as typeof import('./cli/usage');

export const childProcess = () => require('node:child_process') as typeof import('node:child_process');
export const inspector = () => require('node:inspector') as typeof import('node:inspector');
export const os = () => require('node:os') as typeof import('node:os');
export const workerThreads = () => require('node:worker_threads') as typeof import('node:worker_threads');

export const findupSync = () =>
  require('findup-sync') as (patterns: readonly string[], options: { cwd: string; nocase: boolean }) => string | null;
export const interpret = () => require('interpret') as { extensions: Extensions };
export const resolve = () =>
  require('resolve') as { sync(request: string, options: { basedir: string; paths: string[] }): string };
export const v8flags = () => require('v8flags') as (callback: FlagsCallback) => void;
// The package's entry would append --no-respawning, which after a `--` becomes one of the tool's arguments.
export const flaggedRespawn = () => require('flagged-respawn/lib/respawn') as (argv: string[]) => ChildProcess;

export interface Rechoir {
  prepare(
    table: Record<string, ModuleLoader>,
    file: string,
    cwd: string,
    noThrow: true,
  ): { module: unknown }[] | (Error & { failures: { error: Error }[] });
}
export const rechoirPath = () => require.resolve('rechoir');

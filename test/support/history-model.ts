// A monorepo of configs over shared helpers and packages, and what a new process makes of it.

export interface Import {
  /** A file's id, or a package's name. */
  to: string;
  /** `'static'` is `import` or `require`, whichever the file has. With `'kit'`, that package requires the file. */
  way: 'static' | 'dynamic' | 'kit';
}

export interface SourceFile {
  /** It stays the same through a rename. */
  id: string;
  isConfig: boolean;
  folder: string;
  name: string;
  extension: string;
  isInModulePackage: boolean;
  imports: Import[];
  /** It shows in the file's value. An edit changes it, and so keeps the file's size. */
  mark: string;
  /** How many milliseconds its top-level await takes. */
  pause?: number;
  fault?: 'syntax' | 'throw' | 'missing';
}

/** A file imports only files that come after it, so there is no cycle. */
export type Repo = Record<string, SourceFile>;

export const PACKAGES = ['commonjs', 'esm', 'dual'];

export const pathOf = ({ folder, name, extension }: SourceFile) => `${folder}/${name}${extension}`;
export const isTypeScript = ({ extension }: SourceFile) => extension.endsWith('ts');
export const isJson = ({ extension }: SourceFile) => extension === '.json';

/** Whether it imports with `import`, and not with `require`. */
export function hasModuleSyntax({ extension, isInModulePackage }: SourceFile) {
  return extension === '.js' ? isInModulePackage : ['.ts', '.mts', '.mjs'].includes(extension);
}

/** The project's files that a file imports itself. */
export function importedBy(repo: Repo, file: SourceFile) {
  return file.imports.flatMap(({ to }) => repo[to] ?? []);
}

/** A file, and all the project's files that it leads to. */
export function reachedFrom(repo: Repo, root: SourceFile) {
  const reached = new Set([root]);
  for (const file of reached) for (const imported of importedBy(repo, file)) reached.add(imported);
  return [...reached];
}

export const callsImport = (file: SourceFile) => file.imports.some(({ way }) => way === 'dynamic');
const hasAwait = (file: SourceFile) => file.pause !== undefined || callsImport(file);

export const mustWait = (repo: Repo, file: SourceFile) => reachedFrom(repo, file).some(hasAwait);
export const fails = (repo: Repo, file: SourceFile) => reachedFrom(repo, file).some(({ fault }) => fault);

/** A `.ts` file in a package with no `"type"` is CommonJS, unless it has a top-level await or imports one. */
function isEsModule(repo: Repo, file: SourceFile) {
  if (file.extension === '.ts' && !file.isInModulePackage) return mustWait(repo, file);
  return hasModuleSyntax(file);
}

/** What a file exports, if it does not fail: its own mark, and the value of each import. */
export function valueOf(repo: Repo, file: SourceFile): string {
  const dualBuild = isEsModule(repo, file) ? 'import' : 'require';
  const values = file.imports.map(({ to }) => {
    if (to in repo) return valueOf(repo, repo[to]);
    return to === 'dual' ? `dual.${dualBuild}` : to;
  });
  return `${file.id}.${file.mark}(${values})`;
}

/** Whether each config, but for its faults, loads in a new process on every Node. */
export function isLegal(repo: Repo) {
  return Object.values(repo).every((file) => isLegalFile(repo, file));
}

function isLegalFile(repo: Repo, file: SourceFile) {
  if (isJson(file)) return file.imports.length === 0 && !hasAwait(file) && file.fault !== 'throw';
  if (!hasModuleSyntax(file) && mustWait(repo, file)) return false;
  return file.imports.every((each) => isLegalImport(repo, file, each));
}

function isLegalImport(repo: Repo, file: SourceFile, { to, way }: Import) {
  const target = repo[to];
  // Whether JavaScript can import TypeScript depends on the Node, and on the config above it.
  if (target && isTypeScript(target) && !isTypeScript(file)) return false;
  // When a package loads a file, all that can be known is for which config, and not for which of its helpers.
  if (way !== 'static' && !(file.isConfig && target)) return false;
  // Node may refuse to require an ES module while it links or runs a graph that has that module too.
  const mayRequireModule = file.isConfig && way === 'static';
  const isRequire = way === 'kit' || !hasModuleSyntax(file);
  const isModule = target ? hasModuleSyntax(target) : to === 'esm';
  return !(isRequire && isModule) || mayRequireModule;
}

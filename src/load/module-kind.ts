import fs from 'node:fs';
import path from 'node:path';
import { nearestPackageFolder, readManifest } from '../discover/manifest';
import { extensionOf } from './built-in';

/** Whether the file's extension or its package makes it an ES module. */
export function isDeclaredModule(file: string): boolean {
  const extension = extensionOf(file);
  if (/^\.[cm][jt]s$/.test(extension)) return extension.startsWith('.m');
  const folder = nearestPackageFolder(path.dirname(file));
  return folder !== undefined && readManifest(folder).type === 'module';
}

/**
 * Whether a file is an ES module by declaration or by its looks. Only then is `import()` tried after `require`
 * refused: CommonJS would have run already, up to the `require` that failed.
 */
export function isModule(file: string): boolean {
  return (
    isDeclaredModule(file) ||
    /(?:^|[;}])\s*(?:import[\s{*"']|export[\s{*])|^await\s/m.test(fs.readFileSync(file, 'utf8'))
  );
}

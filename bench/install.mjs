import fs from 'node:fs';
import path from 'node:path';

const repository = path.dirname(import.meta.dirname);
const manifestIn = (folder) => JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));

/** Copies packages and all that they depend on into a folder, laid out as npm installed them in the checkout. */
export function install(folder, names, checkout = repository, from = checkout) {
  for (const name of names) {
    const source = findPackage(name, checkout, from);
    const target = path.join(folder, path.relative(checkout, source));
    if (fs.existsSync(target)) continue;
    fs.cpSync(source, target, { recursive: true, filter: (file) => file !== path.join(source, 'node_modules') });
    const { dependencies = {}, optionalDependencies = {} } = manifestIn(source);
    const present = Object.keys(optionalDependencies).filter((each) =>
      fs.existsSync(path.join(checkout, 'node_modules', each)),
    );
    install(folder, [...Object.keys(dependencies), ...present], checkout, source);
  }
}

/** Copies a checkout's build of this package into a folder's node_modules, under the given name. */
export function installOurs(folder, name, checkout = repository) {
  for (const file of ['package.json', 'dist']) {
    fs.cpSync(path.join(checkout, file), path.join(folder, 'node_modules', name, file), { recursive: true });
  }
  install(folder, Object.keys(manifestIn(checkout).dependencies), checkout);
}

/** Installs gulp-cli on one of the two launchers, and returns its bin. */
export function installGulp(folder, launcher, checkout) {
  install(folder, ['gulp-cli']);
  if (launcher === 'liftoff-ts') {
    fs.rmSync(path.join(folder, 'node_modules/liftoff'), { recursive: true });
    installOurs(folder, 'liftoff', checkout);
  }
  return path.join(folder, 'node_modules/gulp-cli/bin/gulp.js');
}

function findPackage(name, checkout, from) {
  const folder = path.join(from, 'node_modules', name);
  if (fs.existsSync(folder)) return folder;
  if (from === checkout) throw new Error(`${name} is not installed in ${checkout}. Run: npm install`);
  return findPackage(name, checkout, path.dirname(from));
}

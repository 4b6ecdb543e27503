import path from 'node:path';
import type { Context } from '../../base/context';
import { comparable, homeFolder, isNullDevice } from '../../base/node/platform';
import { systemConfigFolders, userConfigFolders } from '../../base/node/standard-folders';
import { currentVariables } from '../../base/node/variables';
import { shortName } from '../../base/short-name';
import type { Extensions, Place } from '../../base/types/options';
import { hasKey, isManifest, manifestIn } from '../../config/package-key';
import { hasDataExtension } from '../../data/read';
import { askedFor, findEach, type FoundFile } from '../../discover/config-files';
import { childOf, foldersUp, isFile, isSameFile, stemOf } from '../../discover/folders';
import { findMainConfig, type EarlierSearch } from '../../discover/main-config';
import { filesFrom, filesNamed, search } from '../../discover/search';
import { distrustOf, isTrusted } from '../../discover/trust';
import { withBuiltIns } from '../../load/data-kind';
import { isNamedLikeMainConfig, settingsStems } from '../declaring/names';

/** One rank among the settings files. */
export interface Slot {
  file: FoundFile | undefined;
  /** A profile's sibling is one of these, a dot, the profile and an extension. */
  stems: string[];
  extensions: Extensions;
}

export interface Places {
  /** Highest first. */
  slots: Slot[];
  root: string;
  /** The search for the main config, if the root depended on it. */
  mainSearch?: EarlierSearch;
}

export function findPlaces(context: Context, start: string, explicit: string | undefined): Places {
  const { configFiles } = context.tool;
  return Array.isArray(configFiles)
    ? configuredPlaces(context, configFiles as Place[], start, explicit)
    : defaultPlaces(context, start, explicit);
}

export function findSibling(context: Context, { stems, extensions }: Slot, profile: string): FoundFile | undefined {
  if (/[\\/]/.test(profile)) return undefined;
  const file = stems
    .flatMap((stem) => filesNamed(context, `${stem}.${profile}`, [...Object.keys(extensions), '']))
    .find((each) => isFile(each) && isTrusted(context, path.dirname(each), each));
  return file === undefined ? undefined : { path: file, extensions };
}

function configuredPlaces(context: Context, places: readonly Place[], start: string, explicit?: string): Places {
  let root: string | undefined;
  const slots = findEach(context, places, start, explicit).map((file): Slot => {
    if (!file) return { file, stems: [], extensions: {} };
    if (file.searchedFolder && !isHome(file.searchedFolder)) root ??= file.searchedFolder;
    return { file, stems: [stemOf(file.path)], extensions: file.extensions };
  });
  return { slots, ...(root ? { root } : rootWithoutSettings(context, start, explicit)) };
}

function defaultPlaces(context: Context, start: string, explicit: string | undefined): Places {
  const name = shortName(context.tool);
  const extensions = withBuiltIns(context.tool.extensions);
  const suffixes = Object.keys(extensions);
  const rc = `.${name}rc`;
  const filesOf = (folder: string, stem: string): string[] =>
    filesFrom(context, folder, stem, stem === rc || stem === 'config' ? [...suffixes, ''] : suffixes).filter(isFile);
  const slotOf = (file: string | undefined, stems: string[]): Slot => ({
    file: file === undefined ? undefined : { path: file, extensions },
    stems: file === undefined || isManifest(file) ? stems : [stemOf(file)],
    extensions,
  });

  const stems = settingsStems(context.tool);
  // The rc file in the home folder has a rank of its own.
  const stemsIn = (folder: string): string[] =>
    stems.slice(isHome(folder) ? 1 : 0).map((stem) => childOf(folder, stem));
  const isChosen = explicit && isSettingsFile(context, explicit) && (!context.tool.configName || isFile(explicit));
  const chosen = isChosen ? askedFor(explicit) : undefined;
  const filesIn = (folder: string): string[] => [
    ...(isHome(folder) ? [] : filesOf(folder, rc)),
    ...filesOf(folder, `${name}.config`),
    ...filesOf(childOf(folder, '.config'), name),
    ...manifestIn(context, folder).filter((file) => hasKey(file, name)),
  ];
  // A test that names another home may well run below the real one.
  const candidatesIn = (folder: string): string[] => (isFormerHome(folder) ? [] : filesIn(folder));
  const found = isChosen
    ? undefined
    : search(context, [...stems, 'package.json'], foldersUp(start, context.tool.stopAt), candidatesIn);

  const firstOf = (choices: string[]): string | undefined => {
    let file: string | undefined;
    for (const choice of choices) {
      const stem = path.basename(choice);
      file ??= search(context, [stem], [path.dirname(choice)], (folder) => filesOf(folder, stem))?.file;
    }
    return file;
  };
  const inEach = (folders: string[]): string[] => folders.map((folder) => path.join(folder, name, 'config'));
  const home = path.resolve(homeFolder());
  const [homeRc, user, system] = [[path.join(home, rc)], inEach(userConfigFolders()), inEach(systemConfigFolders())];
  const isInHome = found !== undefined && isHome(found.folder);
  // ~/.config/hacker.yaml is the nearest file for some folders, and must not vanish in the others.
  const beside = (): string | undefined => (isInHome ? undefined : filesOf(childOf(home, '.config'), name)[0]);
  const shared = [
    slotOf(firstOf(homeRc), homeRc),
    slotOf(firstOf(user) ?? beside(), user),
    slotOf(firstOf(system), system),
  ];

  // No file in the home folder makes that folder a project.
  const rooted = found && !isInHome ? { root: found.folder } : rootWithoutSettings(context, start, explicit);
  const siblingStems = isNullDevice(explicit) ? [] : stemsIn(rooted.root);
  return { slots: [slotOf(chosen ?? found?.file, siblingStems), ...shared], ...rooted };
}

/** An explicit config path may mean the main config, which is the tool's to run, or a file of settings. */
function isSettingsFile({ tool }: Context, file: string): boolean {
  if (!tool.configName) return true;
  if (isNamedLikeMainConfig(tool, file) && !tool.configName.endsWith('.config')) return false;
  const name = path.basename(file).toLowerCase();
  return hasDataExtension(file) || /rc(?:\.|$)|(?:^|\.)config\./.test(name);
}

/** The folder of the main config, else that of the nearest package.json, else the start. */
function rootWithoutSettings(context: Context, start: string, explicit: string | undefined): Omit<Places, 'slots'> {
  const named = explicit && !isSettingsFile(context, explicit) ? explicit : undefined;
  const found = findMainConfig(context, named, start, []);
  const root = found ? path.dirname(found) : packageRoot(context, start);
  return named ? { root } : { root, mainSearch: { start, found } };
}

function packageRoot(context: Context, start: string): string {
  for (const folder of foldersUp(start, context.tool.stopAt)) {
    const [manifest] = manifestIn(context, folder);
    if (manifest && (folder === start || !distrustOf(folder, manifest))) return folder;
  }
  return start;
}

function isFormerHome(folder: string): boolean {
  return currentVariables() !== process.env && isHome(folder, process.env) && !isHome(folder);
}

function isHome(folder: string, variables = currentVariables()): boolean {
  const home = path.resolve(homeFolder(variables));
  return (
    folder === home ||
    (comparable(path.basename(folder)) === comparable(path.basename(home)) && isSameFile(folder, home))
  );
}

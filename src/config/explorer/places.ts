// Where cosmiconfig looks. The lists are exactly its own, so that no tool starts to read a new file.

export const SCRIPT_ENDINGS: readonly string[] = ['.js', '.ts', '.cjs', '.mjs'];
export const RC_ENDINGS: readonly string[] = ['', '.json', '.yaml', '.yml', ...SCRIPT_ENDINGS];

/** What follows package.json in each folder. */
export function stemsOf(name: string): [stem: string, endings: readonly string[]][] {
  return [
    [`.${name}rc`, RC_ENDINGS],
    [`.config/${name}rc`, RC_ENDINGS],
    [`${name}.config`, SCRIPT_ENDINGS],
  ];
}

const isForSync = (place: string): boolean => !place.endsWith('.mjs');

export function getDefaultSearchPlaces(name: string): string[] {
  return ['package.json', ...stemsOf(name).flatMap(([stem, endings]) => endings.map((ending) => stem + ending))];
}

export function getDefaultSearchPlacesSync(name: string): string[] {
  return getDefaultSearchPlaces(name).filter(isForSync);
}

export const globalConfigSearchPlaces: string[] = RC_ENDINGS.map((ending) => `config${ending}`);
export const globalConfigSearchPlacesSync: string[] = globalConfigSearchPlaces.filter(isForSync);

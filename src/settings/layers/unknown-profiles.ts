// A mistyped profile would run the tool on the usual settings with no word.
import path from 'node:path';
import type { Context } from '../../base/context';
import { LiftoffError } from '../../base/liftoff-error';
import { nearest } from '../../base/nearest';
import { show } from '../../base/show';
import { stemOf } from '../../discover/folders';
import { listingOf } from '../../discover/search';
import { lineageOf } from './file-layers';
import type { Resolution } from '../resolution';
import { findSibling } from '../files/places';

/** For profiles that were asked for by name. A variable such as NODE_ENV is set for other reasons too. */
export function warnOfUnknownProfiles(context: Context, resolution: Resolution): void {
  const { files, root = '', profiles = [] } = resolution;
  // A function or a source may know any profile.
  if (!files || files.hasFunction || context.tool.sources?.length) return;
  const documents = files.families.flatMap(({ main, siblings }) => [main, ...siblings]).filter((each) => !!each);
  const inSections = documents.flatMap(lineageOf).flatMap(({ own }) => Object.keys(Object(own.$env) as object));
  const ofSiblings = files.slots.flatMap((slot) =>
    slot.stems
      .flatMap((stem) => endingsOf(context, stem))
      .filter((name) => !(`.${name}` in slot.extensions) && findSibling(context, slot, name)),
  );
  const ofDotenvs = context.tool.dotenv === 'cascade' ? endingsOf(context, path.join(root, '.env')) : [];
  const known = [...inSections, ...ofSiblings, ...ofDotenvs];
  for (const [index, profile] of profiles.entries()) {
    if (known.includes(profile) || files.families.some(({ siblings }) => siblings[index])) continue;
    const meant = nearest(profile, known) ?? known.find((name) => name.startsWith(profile));
    // Any other name may be one that the base settings serve, or that only a package of a monorepo has.
    if (!meant) continue;
    const message = `No settings file has the profile ${show(profile)}. Did you mean ${show(meant)}?`;
    context.report('warning', new LiftoffError('LIFTOFF_UNKNOWN_SETTING', message));
  }
}

/** What follows a path and a dot in the names of files, with and without an extension. */
function endingsOf(context: Context, stem: string): string[] {
  const start = `${path.basename(stem)}.`;
  const names = listingOf(context, path.dirname(stem))?.filter((name) => name.startsWith(start)) ?? [];
  return names.map((name) => name.slice(start.length)).flatMap((ending) => [stemOf(ending), ending]);
}

import { isString } from '../../base/values';
import type { Resolution } from '../resolution';
import type { Setting } from '../setting';
import { leavesOf, mapLeaves } from '../tree';

export const HIDDEN = '[secret]';

/** Keeps secrets out of text that comes from users, files and other libraries. */
export class Secrets {
  private readonly texts: string[];
  private readonly secretSettings: Setting[];

  constructor(
    private readonly settings: readonly Setting[],
    resolution: Resolution | undefined,
  ) {
    this.secretSettings = settings.filter(({ secret }) => secret);
    const fromVariables = this.secretSettings.flatMap(({ variable }) => [
      process.env[variable],
      resolution?.dotenv?.[variable],
    ]);
    const forms = leavesOf([fromVariables, resolution?.folded?.secrets])
      .filter((leaf) => isString(leaf) || typeof leaf === 'number')
      .flatMap((leaf) => [String(leaf), String(leaf).trim(), JSON.stringify(String(leaf)).slice(1, -1)]);
    // The longest go first, so that one secret that holds another is hidden whole.
    this.texts = [...new Set(forms)].filter((text) => text.trim()).sort((a, b) => b.length - a.length);
  }

  /** Whether a key is that of a secret, of a part of one, or of a group that holds one. */
  covers(key: string): boolean {
    return this.secretSettings.some(
      (secret) => `${key}.`.startsWith(`${secret.key}.`) || secret.key.startsWith(`${key}.`),
    );
  }

  scrub(text: string): string {
    const hide = (pieces: string[], secret: string): string[] => pieces.flatMap((piece) => piece.split(secret));
    return this.texts.reduce(hide, [text]).join(HIDDEN);
  }

  scrubValue(value: unknown): unknown {
    return mapLeaves(value, (leaf) => {
      const text = isString(leaf) || leaf instanceof RegExp || leaf instanceof URL ? String(leaf) : '';
      return this.scrub(text) === text ? leaf : this.scrub(text);
    });
  }

  isMentionedIn(line: string): boolean {
    return this.secretSettings.some(({ key }) => line.toLowerCase().includes(lastWord(key)));
  }

  /** A broken or mistyped line may hold a secret that was never read, so only a plain line of another setting is safe. */
  isSafe(line: string): boolean {
    if (this.secretSettings.length === 0) return true;
    const name = /^\s*(?:export\s+)?["']?([\w.-]+)["']?\s*[:=][^:=#]*$/.exec(line)?.[1];
    if (!name || this.isMentionedIn(line) || this.scrub(line) !== line) return false;
    // The keys inside a secret object can have any name.
    if (this.secretSettings.some(({ type }) => !type || type === 'object')) return false;
    return this.settings.some(({ key, variable }) => name === variable || lastWord(name) === lastWord(key));
  }
}

function lastWord(key: string): string {
  return key.slice(key.lastIndexOf('.') + 1).toLowerCase();
}

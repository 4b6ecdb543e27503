/** Words that follow a setting's key. For a hidden value they quote nothing that could be a part of it. */
export type Wording = (isHidden: boolean, scrub?: (othersWords: string) => string) => string;

export class InterpolationError extends Error {
  constructor(readonly wording: Wording) {
    super(wording(true));
  }
}

/** A password may have `${word}` in it by chance, but hardly a name in capitals. */
export function nameToShow(name: string, isHidden: boolean): string {
  return isHidden && name !== name.toUpperCase() ? '…' : name;
}

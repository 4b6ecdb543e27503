/** A script that loads another file has one of these words, and one that has to wait has the last. */
const WORDS = ['require', 'Require', 'import', 'from', 'await'];

/** Most configs are one object, and are spared all that follows imports. A word in a comment costs only time. */
export function mayLoadOthers(text: string | undefined): boolean {
  return text === undefined || WORDS.some((word) => text.includes(word));
}

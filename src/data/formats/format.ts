// What a data format provides. To add one, write its `Reader` in this folder and give it a row in table.ts.
import type { Editor } from '../editors/splice';
import type { Cost } from '../memory';

export interface Format {
  /** As messages call it. */
  name: string;
  /** In lower case, in the order in which a search prefers them. */
  extensions: readonly string[];
  /** The bytes of heap that parsing takes, for each character and each mark. A similar format's are a fair start. */
  cost: Cost;
  /** Whether text needs no quotes, so that a mistake can make a key out of a piece of a secret. */
  hasBareText: boolean;
  reader(): Reader;
  /** Without one, `save` refuses the format, and a bad setting's line is found by the look of `key: ` or `key = `. */
  editor?(): Editor;
}

/** Its `text` has `\n` for line ends. `file` is only for messages. */
export interface Reader {
  /**
   * Throws `syntaxError()` from position.ts for a fault. `undefined` stands for an empty file. Settings take a dotted key
   * nested or whole, and `load` gives it as it is returned. The result's depth is checked by the caller; a parser that
   * recurses must first check the text with limits.ts, or it may overflow the stack.
   */
  parse(text: string, file: string): unknown;
  /** For a format that guesses what a bare word is: the same tree with numbers and booleans as they were typed. */
  parseAsTyped?(text: string, file: string): unknown;
  /** For a format that rounds huge integers: the same tree with those as text. */
  parseKeepingIntegers?(text: string, file: string): unknown;
  /** For a format with aliases: whether a value in this text may be a copy of another. */
  mayCopyValues?(text: string): boolean;
  /** For a format whose escapes can swallow a backslash: a value as a setting that is a path must read it. */
  asPath?(value: string): string;
  /** For such a format: what else a value in this text may have been meant as, if it is in doubt. */
  otherReadingOf?(value: string, text: string): string | undefined;
}

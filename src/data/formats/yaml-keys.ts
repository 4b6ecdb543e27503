// A key is text in the end, so one that looks like a number keeps its spelling: `3.10` is not `3.1`, and two 64-bit
// IDs are not one. js-yaml reads a number before it knows its place, so the spelling travels with it until then.
import { floatCoreTag, intCoreTag, mapTag, seqTag, type TagDefinition } from 'js-yaml';

class Spelt {
  constructor(
    readonly text: string,
    readonly number: number,
  ) {}
}

const asKey = (node: unknown): unknown => (node instanceof Spelt ? node.text : node);
export const asValue = (node: unknown): unknown => (node instanceof Spelt ? node.number : node);

const numberTags = [intCoreTag, floatCoreTag].map((tag): TagDefinition => ({
  ...tag,
  resolve(text, isExplicit, tagName) {
    const value = tag.resolve(text, isExplicit, tagName);
    return typeof value === 'number' && String(value) !== text ? new Spelt(text, value) : value;
  },
}));

const mapping: typeof mapTag = {
  ...mapTag,
  addPair: (table, key, value) => mapTag.addPair(table, asKey(key), asValue(value)),
  has: (table, key) => mapTag.has(table, asKey(key)),
};
const sequence: typeof seqTag = {
  ...seqTag,
  addItem: (list, item, index) => seqTag.addItem(list, asValue(item), index),
};

export const KEYS_AS_TYPED: readonly TagDefinition[] = [...numberTags, mapping, sequence];

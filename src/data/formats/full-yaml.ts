import {
  binaryTag,
  boolCoreTag,
  CORE_SCHEMA,
  FAILSAFE_SCHEMA,
  floatCoreTag,
  intCoreTag,
  legacyMapTag,
  loadAll,
  mergeTag,
  nullCoreTag,
  omapTag,
  pairsTag,
  timestampTag,
  YAMLException,
  type Schema,
} from 'js-yaml';
import { MAX_ALIASED_VALUES, MAX_DEPTH, runawayAliases, tooDeep } from '../limits';
import { positionAt, syntaxError } from '../position';
import { asValue, KEYS_AS_TYPED } from './yaml-keys';

const INDENT_ADVICE = 'close the bracket or quote above, or indent this line with spaces, further than its key';

export function parseYaml(text: string, file: string): unknown {
  return parseWith(CORE_SCHEMA.withTags(mergeTag, KEYS_AS_TYPED), text, file);
}

/** The same tree with numbers and booleans as they were typed, so that `01234` and `1.10` keep their zeros. */
export function parseYamlAsText(text: string, file: string): unknown {
  const onlyIfTagged = [boolCoreTag, intCoreTag, floatCoreTag].map((tag) => ({ ...tag, implicit: false }));
  return parseWith(FAILSAFE_SCHEMA.withTags(mergeTag, nullCoreTag, ...onlyIfTagged), text, file);
}

/** The values of cosmiconfig 10, and what only version 9 reads: merge keys, lists as keys, and YAML 1.1's tags. */
export function parseAsCosmiconfig(text: string, file: string): unknown {
  const setTag = { ...legacyMapTag, tagName: 'tag:yaml.org,2002:set' };
  const onlyIfTagged = [binaryTag, { ...timestampTag, implicit: false }, omapTag, pairsTag, setTag];
  return documentOf(CORE_SCHEMA.withTags(mergeTag, legacyMapTag, ...onlyIfTagged), text, file);
}

function parseWith(schema: Schema, text: string, file: string): unknown {
  // To YAML such an indent is part of the key, which would move that key to the top level without a word.
  const falseIndent = text.search(/^\u00A0[ \u00A0]*[^\s#]/m);
  if (falseIndent !== -1)
    throw syntaxError(file, text, positionAt(text, falseIndent), 'an indent must be plain spaces');
  return documentOf(schema, text, file);
}

/** Gives `null` for a text that has no document. */
function documentOf(schema: Schema, text: string, file: string): unknown {
  let documents: unknown[];
  try {
    documents = loadAtAnyMargin(schema, text);
  } catch (cause) {
    if (!(cause instanceof YAMLException)) throw cause;
    if (cause.reason.includes('maxDepth')) throw tooDeep(file);
    if (cause.reason.includes('maxTotalMergeKeys')) throw runawayAliases(file);
    const at = positionAt(text, Math.min(cause.mark?.position ?? 0, text.trimEnd().length));
    throw syntaxError(file, text, at, cause.reason.replace('deficient indentation', `$&; ${INDENT_ADVICE}`), cause);
  }
  const [first = null, second] = documents.filter((document) => document !== null);
  if (second === undefined) return asValue(first);
  const at = positionAt(text, text.lastIndexOf('\n---') + 1);
  throw syntaxError(file, text, at, 'a config must be one YAML document, but another starts here');
}

function loadAtAnyMargin(schema: Schema, text: string): unknown[] {
  // The parser's count includes the document and the innermost scalar; the exact check comes afterwards.
  const options = { schema, maxDepth: MAX_DEPTH + 10, maxTotalMergeKeys: MAX_ALIASED_VALUES };
  try {
    // The build has js-yaml allow any margin under this name.
    return loadAll(text, { ...options, filename: 'the config' });
  } catch (error) {
    // A bracket or a quote that was never closed is best reported at the first line that cannot belong to it.
    const isUnclosed = error instanceof YAMLException && /flow collection|quoted scalar/.test(error.reason);
    if (isUnclosed) loadAll(text, options);
    throw error;
  }
}

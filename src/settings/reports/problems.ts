import path from 'node:path';
import type { Host } from '../../base/context';
import { LiftoffError, type ErrorCode } from '../../base/liftoff-error';
import type { Problem } from '../../base/types/settings';
import { excerpt, printable } from '../../data/position';
import { isFile } from '../../discover/folders';
import type { Site, Stray } from '../layers/layer';
import type { Resolution } from '../resolution';
import type { Fault } from '../values/combined';
import { locator, type Location } from './locate';
import { mayQuote } from './quoting';
import { secretsOf } from './secrets';
import { aboutFault, aboutUnknown, mustHide } from './sentences';

/** A file of something else altogether would otherwise bury the terminal. */
const MAX_STRAY_WARNINGS = 50;

interface Described {
  message: string;
  path?: string;
  line?: number;
  column?: number;
}

/** Warns of unknown names, and throws one error for all the bad values. */
export function raise(context: Host, resolution: Resolution, strays: readonly Stray[]): void {
  const secrets = secretsOf(context.tool, resolution);
  const locate = locator();
  const said = new Set<string>();
  const isNew = ({ message }: Described): boolean => {
    const wasSaid = said.has(message);
    said.add(message);
    return !wasSaid;
  };
  const warn = (code: ErrorCode, warning: Described): void => {
    const { message, ...place } = warning;
    if (isNew(warning)) context.report('warning', new LiftoffError(code, message, place));
  };

  const errors: (Described & Problem)[] = [];
  const names = strays.filter(({ value }) => value === undefined);
  const unknown = names.filter(({ isError }) => !isError);
  for (const stray of [...unknown.slice(0, MAX_STRAY_WARNINGS), ...names.filter(({ isError }) => isError)]) {
    const at = placeOf(stray, 'key', locate);
    const sentence = aboutUnknown(stray, at, secrets);
    if (!sentence) continue;
    const described = describe(stray, at, sentence, at && mayQuote(secrets, at.text, at.line));
    if (stray.isError) errors.push({ ...described, key: stray.name, origin: stray.origin });
    else warn(stray.isBarred ? 'LIFTOFF_NOT_FOR_FILES' : 'LIFTOFF_UNKNOWN_SETTING', described);
  }
  if (unknown.length > MAX_STRAY_WARNINGS) {
    warn('LIFTOFF_UNKNOWN_SETTING', { message: `${unknown.length - MAX_STRAY_WARNINGS} more names are not settings.` });
  }

  const groups = strays
    .filter(({ value }) => value !== undefined)
    .map((site): Fault => ({ key: site.name, site, what: { expected: 'a group of settings', value: site.value } }));
  for (const fault of [...(resolution.combined?.faults ?? []), ...groups]) {
    const at = fault.site && placeOf(fault.site, 'value', locate);
    const isHidden = mustHide(fault, secrets);
    const variable = fault.site?.origin.variable;
    const sentence = `${variable ? `${variable}: ` : ''}${aboutFault(fault, isHidden, secrets)}`;
    const described = describe(fault.site, at, sentence, at && !isHidden && mayQuote(secrets, at.text, at.line));
    if (fault.warning) warn(fault.warning, described);
    else if (isNew(described)) errors.push({ ...described, key: fault.key, origin: fault.site?.origin });
  }
  if (!errors[0]) return;
  const { path, line, column } = errors.find((error) => error.path) ?? errors[0];
  const problems = errors.map(({ key, origin, message }) => ({
    key: secrets.spoilsName(key) ? secrets.scrubKey(key) : key,
    origin,
    message,
  }));
  const message = problems.map((problem) => problem.message).join('\n');
  throw new LiftoffError('LIFTOFF_INVALID_SETTINGS', message, { path, line, column, problems });
}

function placeOf(site: Site, part: 'key' | 'value', locate: ReturnType<typeof locator>): Location | undefined {
  const { name = '' } = site.origin;
  return path.isAbsolute(name) && isFile(name) ? locate(site, name, part) : undefined;
}

function describe(
  site: Site | undefined,
  at: Location | undefined,
  words: string,
  quotes: boolean | undefined,
): Described {
  const sentence = printable(words);
  const name = site?.origin.name;
  if (!name) return { message: site ? `${sentence} (the default)` : sentence };
  if (!path.isAbsolute(name))
    return { message: sentence.startsWith(`${name} is not`) ? sentence : `${name}: ${sentence}` };
  if (!at) return { message: `${name}: ${sentence}`, path: name };
  const { line, column } = at;
  return {
    message: `${name}:${line}:${column}: ${sentence}${quotes ? `\n${excerpt(at.source, at)}` : ''}`,
    path: name,
    line,
    column,
  };
}

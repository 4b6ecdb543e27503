import { inspect, types } from 'node:util';
import { LiftoffError } from '../base/liftoff-error';
import { activeFlags } from '../base/node/runtime';
import { shortName } from '../base/short-name';
import { styled } from '../base/styled';
import type { Tool } from '../base/types/options';
import type { Problem } from '../base/types/settings';
import { redact } from '../settings/reports/redact';
import { ON_ONE_LINE } from '../settings/reports/secrets';
import type { Flag } from './flags';
import { finish } from './terminal';

/** 2 if the command line is at fault, and otherwise 1. */
export function statusOf(error: unknown): number {
  if (!(error instanceof LiftoffError)) return Number(process.exitCode) || 1;
  return error.code === 'LIFTOFF_USAGE' || error.problems?.some(({ origin }) => origin?.source === 'flag') ? 2 : 1;
}

export function fail(tool: Tool, thrown: unknown, flags: readonly Flag[], command: readonly string[]): Promise<never> {
  const name = shortName(tool);
  // Another's error is scrubbed once it is text, so that its causes can be shown.
  const error = thrown instanceof LiftoffError ? redact(tool, thrown) : thrown;
  const status = statusOf(error);
  const isOurs = error instanceof LiftoffError;
  const messages =
    isOurs && error.problems ? error.problems.map((problem) => withFlag(problem, flags)) : [textOf(error)];
  const label = styled(process.stderr, 'red', `${name}:`);
  // A tool throws usage errors too, in words of its own.
  const isClean = isOurs && error.code !== 'LIFTOFF_USAGE';
  for (const message of messages)
    process.stderr.write(`${label} ${isClean ? message : String(redact(tool, message))}\n`);
  if (isOurs && status === 2) process.stderr.write(`Run "${[name, ...command].join(' ')} --help" for the flags.\n`);
  return finish(status);
}

/** An error's message, then those of its causes. */
function textOf(error: unknown, seen: readonly unknown[] = []): string {
  if (typeof error === 'string' && error) return error;
  // These kinds are faults in a program, and its author needs the stack. Any other error is a message for the user.
  const isBug = [TypeError, ReferenceError, RangeError, SyntaxError].some((kind) => error instanceof kind);
  const needsStack = seen.length === 0 && (isBug || activeFlags().includes('--trace-uncaught'));
  if (needsStack || !(error instanceof Error || types.isNativeError(error)))
    return inspect(error, { depth: 8, ...ON_ONE_LINE });

  const heading = error.message || error.name;
  // Our own messages give their cause's reason already, less anything that may not be shown.
  if (error instanceof LiftoffError && error.code !== 'LIFTOFF_USAGE') return heading;
  const chain = [...seen, error];
  const causes = [error.cause, ...(error instanceof AggregateError ? (error.errors as unknown[]) : [])];
  const reasons = causes
    .filter((cause) => cause !== undefined && !chain.includes(cause))
    .map((cause) => textOf(cause, chain));
  return [heading, ...reasons.filter((reason) => !heading.includes(reason))].join('\n  caused by: ');
}

/** A missing value's message ends with the places to give it. Only here is it known that a flag is one of them. */
function withFlag({ key, origin, message }: Problem, flags: readonly Flag[]): string {
  const { name, setting } = flags.find((flag) => flag.setting?.key === key) ?? {};
  if (origin || !setting || !message.startsWith(`${key} is required`)) return message;
  return message === `${key} is required` ? `${message}. Pass --${name}` : `${message}, or pass --${name}`;
}

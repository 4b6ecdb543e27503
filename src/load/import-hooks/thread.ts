// Node's hooks thread loads this file. Sources come from the main thread, which has the loaders and the module cache.
import type { MessagePort } from 'node:worker_threads';
import { runAsync } from '../../steps';
import * as hooks from './hooks';

export interface Registration {
  scope: hooks.Scope;
  port: MessagePort;
}

export interface SourceMessage {
  url: string;
  source: string;
}

const registrations: { scope: hooks.Scope; sourceOf: hooks.SourceOf }[] = [];

export function initialize({ scope, port }: Registration): void {
  const sourceOf = (url: string): Promise<string> =>
    new Promise((resolve) => {
      const listen = (message: SourceMessage): void => {
        if (message.url !== url) return;
        port.off('message', listen);
        resolve(message.source);
      };
      port.on('message', listen).postMessage(url);
    });
  port.setMaxListeners(0);
  registrations.push({ scope, sourceOf });
}

export function resolve(specifier: string, context: hooks.HookContext, next: hooks.Next): ReturnType<hooks.Next> {
  const chain = registrations.reduce<hooks.Next>(
    (rest, { scope }) =>
      (request, given) =>
        runAsync(hooks.resolve(scope, request, given, rest)),
    next,
  );
  return chain(specifier, context);
}

export function load(url: string, context: hooks.HookContext, next: hooks.Next): ReturnType<hooks.Next> {
  const chain = registrations.reduce<hooks.Next>(
    (rest, { scope, sourceOf }) =>
      (request, given) =>
        runAsync(hooks.load(scope, sourceOf, request, given, rest)),
    next,
  );
  return chain(url, context);
}

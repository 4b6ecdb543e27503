import EventEmitter from 'node:events';
import type { Events } from './types/options';

type Listener<Name> = Name extends keyof Events ? Events[Name] : (...args: never[]) => void;
type Arguments<Name> = Name extends keyof Events
  ? Events[Name] extends (...args: infer Args) => void
    ? Args
    : never
  : unknown[];

/** An EventEmitter whose own events are typed, and which still takes any other. */
export interface Emitter extends EventEmitter {
  on<Name extends string | symbol>(event: Name, listener: Listener<Name>): this;
  once<Name extends string | symbol>(event: Name, listener: Listener<Name>): this;
  off<Name extends string | symbol>(event: Name, listener: Listener<Name>): this;
  addListener<Name extends string | symbol>(event: Name, listener: Listener<Name>): this;
  removeListener<Name extends string | symbol>(event: Name, listener: Listener<Name>): this;
  prependListener<Name extends string | symbol>(event: Name, listener: Listener<Name>): this;
  prependOnceListener<Name extends string | symbol>(event: Name, listener: Listener<Name>): this;
  emit<Name extends string | symbol>(event: Name, ...args: Arguments<Name>): boolean;
}

export const Emitter = EventEmitter as new () => Emitter;

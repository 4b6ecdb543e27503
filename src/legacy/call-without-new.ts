import EventEmitter from 'node:events';
import type { Options } from '../base/types/options';
import { readOptions } from '../launch/options';

/** Liftoff was a plain function, so subclasses from before ES6 run `Liftoff.call(this, options)`. */
export function allowCallWithoutNew<Class extends { prototype: object }>(Liftoff: Class): Class {
  const callable = new Proxy(Liftoff, {
    apply(_target, instance: object, [options]: [Options?]) {
      Reflect.apply(EventEmitter, instance, []);
      Object.assign(instance, readOptions(options));
    },
  });
  Object.defineProperty(Liftoff.prototype, 'constructor', { value: callable });
  return callable;
}

import { inspect, types } from 'node:util';
import { ON_ONE_LINE } from './secrets';

/** Every key and text that printing a value could show, however deep. No getter is run. */
export function textsIn(root: unknown): string[] {
  const texts: string[] = [];
  const values = new Set([root]);
  for (const value of values) {
    if (['string', 'number', 'bigint', 'symbol'].includes(typeof value)) texts.push(String(value));
    if (typeof value !== 'object' || value === null || types.isProxy(value)) continue;
    if (ArrayBuffer.isView(value)) texts.push(Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString());
    else for (const part of partsOf(value)) values.add(part);
  }
  return texts;
}

function partsOf(value: object): unknown[] {
  const properties = Reflect.ownKeys(value).flatMap((key): unknown[] => [
    Array.isArray(value) ? undefined : key,
    Object.getOwnPropertyDescriptor(value, key)?.value,
  ]);
  if (types.isMap(value) || types.isSet(value)) return [...properties, ...value];
  // A URL or a Headers keeps its contents in private fields, and an error may keep its stack behind a getter.
  const hasHidden = inspect.custom in value || types.isNativeError(value) || types.isPromise(value);
  return hasHidden ? [...properties, inspect(value, ON_ONE_LINE)] : properties;
}

import type { Loader, ParseLoader, TransformLoader } from '../base/types/options';
import { isString } from '../base/values';

export function isParser(loader: Loader): loader is ParseLoader {
  return !isString(loader) && 'parse' in loader;
}

export function isTransform(loader: Loader): loader is TransformLoader {
  return !isString(loader) && 'transform' in loader;
}

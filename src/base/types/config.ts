// The types of what people write: a config file, and the changes given to `save`.
import type { Below, Head, ItemOf, Situation } from './settings';

type SchemaInput<One, Otherwise> = One extends {
  schema: { '~standard': { types?: { input: infer Input } | undefined } };
}
  ? Input
  : Otherwise;

type ItemInput<One> = One extends { type: 'function' }
  ? ((...args: never[]) => unknown) | (One extends { choices: infer Choices } ? keyof Choices : never)
  : One extends { type: 'regexp' }
    ? RegExp | string
    : One extends { type: 'object' }
      ? object
      : ItemOf<One>;

type Input<One> = One extends { type: 'any' }
  ? SchemaInput<One, One extends { list: true } ? readonly unknown[] : unknown>
  : One extends { type: string }
    ? One extends { list: true }
      ? readonly ItemInput<One>[] | ItemInput<One>
      : ItemInput<One>
    : SchemaInput<One, unknown>;

type InFiles<D> = { [Key in keyof D as D[Key] extends { file: false } ? never : Key]: D[Key] };

/** A key with dots may be written whole, or nested. */
type Section<D> = {
  [Key in (Head<keyof D> | keyof D) & string]?:
    (Key extends keyof D ? Input<D[Key]> : Section<Below<D, Key>>) | null | undefined;
};

interface Reserved {
  /** A JSON Schema, for editors. */
  $schema?: string;
  /** Files or packages to take settings from. A later one wins. */
  extends?: string | readonly string[];
  /** Modules to load first. */
  preload?: string | readonly string[];
}

type ConfigObject<D> = Section<InFiles<D>> & Reserved & { $env?: Record<string, Section<InFiles<D>>> };

/** What a settings file may export. */
export type Config<D> =
  ConfigObject<D> | Promise<ConfigObject<D>> | ((situation: Situation) => ConfigObject<D> | Promise<ConfigObject<D>>);

/** Values are checked when they are saved, since text from a command line counts as any type. */
type Keyed<D> = {
  readonly [Key in (Head<keyof D> | keyof D) & string]?: Key extends keyof D ? unknown : Changes<Below<D, Key>> | null;
};

/* eslint-disable @typescript-eslint/no-explicit-any --
   Released programs both give a group any value and read a key of it, and only `any` allows both. */
/** Changes whose declared keys can be read back, and are offered by an editor. */
export type DeclaredChanges<D> = {
  readonly [Key in (Head<keyof D> | keyof D) & string]?: Key extends keyof D ? unknown : any;
} & Readonly<Record<string, any>>;
/* eslint-enable @typescript-eslint/no-explicit-any */

/** Any key may be saved. */
export type Changes<D> =
  (Keyed<D> & { readonly [Key in keyof Reserved | '$env']?: unknown }) | Readonly<Record<string, unknown>>;

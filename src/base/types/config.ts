// The types of what people write: a declaration, a config file, and the changes given to `save`.
import type { Below, Field, Head, ItemOf, Situation } from './settings';

type NamesOf<Choices> = Choices extends readonly (infer Choice)[]
  ? Choice
  : keyof Choices | ((...args: never[]) => unknown);

/** A member of an enum is the same choice as its value. */
type AsText<Value> = Value extends string | number ? `${Value}` : never;

/** A default that is known only to be a string or a number is checked at construction. */
type Outside<Value, Allowed> = string extends Value
  ? never
  : number extends Value
    ? never
    : Exclude<AsText<Value>, AsText<Allowed>>;

type BadDefault<One> = One extends { choices: infer Choices; default: infer Default }
  ? Outside<Default extends readonly (infer Item)[] ? Item : Default, NamesOf<Choices>>
  : never;

type Mistakes<D> = {
  [Key in keyof D & string]:
    | `${Key} has the unknown field ${Exclude<keyof D[Key], Field> & string}`
    | `${Key} has the default ${BadDefault<D[Key]> & (string | number)}, which is not among its choices`;
}[keyof D & string];

type Verdict<D> = D extends unknown ? ([Mistakes<D>] extends [never] ? 'sound' : 'mistaken') : never;

/**
 * Refuses a misspelt field and a default outside `choices`, which a constraint alone lets through. It is an index and
 * not a condition, because TypeScript judges an index in generic code by the constraint of `D`, and so lets that pass.
 */
export type Checked<D> = D & { sound: unknown; mistaken: { 'a mistake in settings': Mistakes<D> } }[Verdict<D>];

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

type InsideObjects<D> = {
  [Key in keyof D & string]: D[Key] extends { type: 'object' } | { type?: undefined } ? `${Key}.${string}` : never;
}[keyof D & string];

/** Values are checked when they are saved, since text from a command line counts as any type. */
type Keyed<D> = {
  readonly [Key in (Head<keyof D> | keyof D | InsideObjects<D>) & string]?: Key extends keyof D | InsideObjects<D>
    ? unknown
    : Keyed<Below<D, Key>>;
};

/** Any key may be saved. The first form is there so that an editor offers the declared ones. */
export type Changes<D> =
  | (Keyed<D> & { readonly [Key in keyof Reserved | '$env' | `$env.${string}` | `${string}file`]?: unknown })
  | Readonly<Record<string, unknown>>;

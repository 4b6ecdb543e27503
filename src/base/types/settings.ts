/** The part of Standard Schema (standardschema.dev) that is used here. */
export interface Schema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

export type SchemaResult<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type AnyFunction = (...args: never[]) => unknown;

interface Common {
  description?: string;
  /** One letter, for a flag such as `-p`. */
  short?: string;
  required?: boolean;
  /** Keeps the value out of every message, and gives the setting no flag. */
  secret?: boolean;
  /** Checks the final value, and may change it. */
  schema?: Schema;
  /** Its variables, in place of the derived name. The first that is set wins. `false` for none. */
  env?: string | readonly string[] | false;
  /** Its flag, without dashes, in place of the derived name. Later names are aliases. `false` for none. */
  flag?: string | readonly string[] | false;
  /** With `false`, no file may set it. */
  file?: boolean;
  /** With `false`, `${…}` and `$$` are plain text in it. */
  interpolate?: boolean;
}

export type Field = keyof Common | 'type' | 'list' | 'choices' | 'default';

type Typed<Type, Value, Choices = never> = Common & { type: Type; choices?: Choices } & (
    { list?: false; default?: Value } | { list: true; default?: readonly Value[] }
  );

export type Declaration =
  | Typed<'boolean', boolean>
  | Typed<'number', number, readonly number[]>
  | Typed<'string' | 'path' | 'glob', string, readonly string[]>
  | Typed<'regexp', RegExp | string>
  | Typed<'object', object>
  | Typed<'any', unknown>
  | Typed<'function', AnyFunction | string, Readonly<Record<string, AnyFunction>>>
  | (Common & { type?: undefined; schema: Schema; list?: false; choices?: never; default?: unknown });

/** Settings by key. A key with dots, such as `db.host`, nests. */
export type Declarations = Readonly<Record<string, Declaration>>;

interface ValueTypes {
  boolean: boolean;
  number: number;
  string: string;
  path: string;
  glob: string;
  regexp: RegExp;
  object: Readonly<Record<string, unknown>>;
  function: (...args: unknown[]) => unknown;
  any: unknown;
}

export type ItemOf<D> = D extends { type: 'function'; choices: infer Choices }
  ? Choices[keyof Choices]
  : D extends { type: 'function'; default: infer Default extends AnyFunction }
    ? Default
    : D extends { type: 'string' | 'number'; choices: readonly (infer Choice)[] }
      ? Choice
      : D extends { type: infer Type extends keyof ValueTypes }
        ? ValueTypes[Type]
        : never;

type PresentValueOf<D> = D extends { schema: Schema<infer Output> }
  ? Output
  : D extends { list: true }
    ? readonly ItemOf<D>[]
    : ItemOf<D>;

type ValueOf<D> =
  PresentValueOf<D> | (D extends { required: true } | { default: NonNullable<unknown> } ? never : undefined);

export type Head<Key> = Key extends `${infer Group}.${string}` ? Group : Key;
export type Below<D, Group> = {
  [Key in keyof D as Key extends `${Group & string}.${infer Rest}` ? Rest : never]: D[Key];
};

/** The type of `env.settings` for a declaration. */
export type Settings<D> = {
  readonly [Key in Head<keyof D> & string]: Key extends keyof D ? ValueOf<D[Key]> : Settings<Below<D, Key>>;
};

/** Where a value came from. `name` is the file, custom source, variable or flag. */
export type Origin =
  | {
      readonly source: 'default';
      readonly name?: undefined;
      readonly variable?: undefined;
      readonly profile?: undefined;
    }
  | { readonly source: 'file'; readonly name: string; readonly variable?: undefined; readonly profile?: string }
  | { readonly source: 'dotenv'; readonly name: string; readonly variable: string; readonly profile?: undefined }
  | Named<'custom'>
  | Named<'env'>
  | Named<'flag'>;

interface Named<Source> {
  readonly source: Source;
  readonly name: string;
  readonly variable?: undefined;
  readonly profile?: undefined;
}

export interface FlagDescription<Key = string> {
  key: Key;
  /** Without its dashes, like the aliases and `short`. */
  name: string;
  aliases: string[];
  short: string | undefined;
  type: keyof ValueTypes;
  list: boolean;
  choices: (string | number)[] | undefined;
  description: string | undefined;
}

export interface WithSettings<D> {
  settings: Settings<D>;
  /** By the declared key. A setting with no value has no origin. */
  origins: { readonly [Key in keyof D]: Origin | (undefined extends ValueOf<D[Key]> ? undefined : never) };
}

/** One bad or missing value. */
export interface Problem {
  key: string;
  origin: Origin | undefined;
  message: string;
}

/** What a function config and a custom source are told. */
export interface Situation {
  cwd: string;
  profiles: readonly string[];
}

export interface CustomSource {
  name: string;
  /** Returns settings in the shape of a config file, or a promise of them. */
  load(situation: Situation): unknown;
  /** Calls `changed` whenever `load` should run again. Returns a function that stops this. */
  watch?(changed: () => void): (() => unknown) | { close(): unknown } | void;
}

/** A folder of files, each mounted under its name. */
export interface FolderSource {
  folder: string;
}

/** Gives the text for `${name:argument}`. `path` is the file that asks. */
export type Resolver = (argument: string, path: string) => string | PromiseLike<string>;

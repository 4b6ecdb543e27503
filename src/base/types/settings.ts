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
  /** For `--help` and the JSON Schema. */
  description?: string;
  /** One letter, for a flag such as `-p`. */
  short?: string;
  /** Makes it an error that nothing gives a value. */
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

type Typed<Type, Value, Choices = never> = Common & {
  /** What the value must be. Text from a variable or a flag is converted to it. */
  type: Type;
  /** The allowed values. For a function, a table of functions to choose from by name. */
  choices?: Choices;
} & (
    | {
        /** With `true`, the value is a list of the type. */
        list?: false;
        /** The value when nothing else gives one. */
        default?: Value;
      }
    | {
        /** The value is a list of the type. */
        list: true;
        /** The list when nothing else gives one. */
        default?: readonly Value[];
      }
  );

/** One setting. */
export type Declaration =
  | Typed<'boolean', boolean>
  | Typed<'number', number, readonly number[]>
  | Typed<'string' | 'path' | 'glob', string, readonly string[]>
  | Typed<'regexp', RegExp | string>
  | Typed<'object', object>
  | Typed<'any', unknown>
  | Typed<'function', AnyFunction | string, Readonly<Record<string, AnyFunction>>>
  | (Common & {
      /** May be left out, since there is a schema. */
      type?: undefined;
      /** Gets the value as it was written. What it returns is the setting's value. */
      schema: Schema;
      /** Needs a `type`. */
      list?: false;
      /** Needs a `type`. */
      choices?: never;
      /** The value when nothing else gives one. */
      default?: unknown;
    });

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

// tsc takes a type for another that differs only in what a conditional type tests. That is what lets the env of a
// command, which has fewer keys, be given to `watch` and `settingsFor`.
/** The declarations that a command's `settings` list picks. With no list it has them all. */
export type UsedBy<D, List> = List extends readonly (infer Key)[] ? Pick<D, Key & keyof D> : D;

/** The type of `env.settings` for a declaration. `List` is the type of a command's `settings`. */
export type Settings<D, List = unknown> = {
  readonly [Key in Head<keyof UsedBy<D, List>> & string]: Key extends keyof D
    ? ValueOf<D[Key]>
    : Settings<Below<UsedBy<D, List>, Key>>;
};

/** Where a value came from. `name` is the file, custom source, variable or flag. */
export type Origin =
  | {
      /** The declaration's `default`. */
      readonly source: 'default';
      /** A default has none. */
      readonly name?: undefined;
      /** Only for a .env file. */
      readonly variable?: undefined;
      /** Only for a settings file. */
      readonly profile?: undefined;
    }
  | {
      /** A settings file. */
      readonly source: 'file';
      /** The very file, which may be one that another extends. */
      readonly name: string;
      /** Only for a .env file. */
      readonly variable?: undefined;
      /** The profile whose section or sibling gave the value. */
      readonly profile?: string;
    }
  | {
      /** A .env file. */
      readonly source: 'dotenv';
      /** The file. */
      readonly name: string;
      /** The variable in it. */
      readonly variable: string;
      /** Only for a settings file. */
      readonly profile?: undefined;
    }
  | Named<'custom'>
  | Named<'env'>
  | Named<'flag'>;

export interface Named<Source> {
  /** One of the tool's `sources`, a variable or a flag. */
  readonly source: Source;
  /** The source, variable or flag. */
  readonly name: string;
  /** Only for a .env file. */
  readonly variable?: undefined;
  /** Only for a settings file. */
  readonly profile?: undefined;
}

/** A setting's flag, for declaring it to a flag parser. */
export interface FlagDescription<Key = string> {
  /** The setting's declared key. */
  key: Key;
  /** Without its dashes, like the aliases and `short`. */
  name: string;
  /** Its other names. */
  aliases: string[];
  /** Its one letter. */
  short: string | undefined;
  /** The setting's type. */
  type: keyof ValueTypes;
  /** Whether it may be repeated. */
  list: boolean;
  /** The allowed values. */
  choices: (string | number)[] | undefined;
  /** The setting's description. */
  description: string | undefined;
}

/** The settings of a launch or of a file. */
export interface WithSettings<D, List = unknown> {
  /** The value of each setting, nested at the dots in its key. */
  settings: Settings<D, List>;
  /** By the declared key. A setting with no value has no origin. */
  origins: { readonly [Key in keyof D]: Origin | (undefined extends ValueOf<D[Key]> ? undefined : never) };
}

/** One bad or missing value. */
export interface Problem {
  /** The setting's key. */
  key: string;
  /** Where the value came from. A missing value has no origin. */
  origin: Origin | undefined;
  /** What is wrong, in words for the user. */
  message: string;
}

/** What a function config and a custom source are told. */
export interface Situation {
  /** The folder that the user is in. */
  cwd: string;
  /** The active profiles, in order. */
  profiles: readonly string[];
}

/** A layer of settings from anywhere, such as a server. */
export interface CustomSource {
  /** What origins and messages call it. */
  name: string;
  /** Returns settings in the shape of a config file, or a promise of them. */
  load(situation: Situation): unknown;
  /** Calls `changed` whenever `load` should run again. Returns a function that stops this. */
  watch?(changed: () => void):
    | (() => unknown)
    | {
        /** Stops it, as for a watcher from `fs.watch`. */
        close(): unknown;
      }
    | void;
}

/** A folder of files, each mounted under its name. */
export interface FolderSource {
  /** Absolute, or relative to the project's root. */
  folder: string;
}

/** Gives the text for `${name:argument}`. `path` is the file that asks. */
export type Resolver = (argument: string, path: string) => string | PromiseLike<string>;

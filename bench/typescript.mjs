// Processes that run a TypeScript config, in a project with a tsconfig.
import fs from 'node:fs';
import path from 'node:path';

/** About 50 lines, all of which Node can run by stripping types. */
const taskFile = (number) => `import path from 'node:path';

export interface Options {
  name: string;
  retries?: number;
  tags: readonly string[];
}

type Result<T> = { ok: true; value: T } | { ok: false; reason: string };

const DEFAULTS: Required<Options> = { name: 'task${number}', retries: 3, tags: ['build', 'test'] };

export class Task<T> {
  readonly options: Required<Options>;
  private results: Result<T>[] = [];

  constructor(options: Partial<Options> = {}) {
    this.options = { ...DEFAULTS, ...options };
  }

  get output(): string {
    return path.join('dist', \`\${this.options.name}.js\`);
  }

  async run(step: (attempt: number) => Promise<T>): Promise<Result<T>> {
    for (let attempt = 0; attempt < this.options.retries; attempt++) {
      try {
        const result: Result<T> = { ok: true, value: await step(attempt) };
        this.results.push(result);
        return result;
      } catch (error) {
        this.results.push({ ok: false, reason: (error as Error).message });
      }
    }
    return this.results.at(-1)!;
  }
}

export function byTag<T>(tasks: Task<T>[]): Map<string, Task<T>[]> {
  const groups = new Map<string, Task<T>[]>();
  for (const task of tasks) {
    for (const tag of task.options.tags) {
      groups.set(tag, [...(groups.get(tag) ?? []), task]);
    }
  }
  return groups;
}

export const weight: number = byTag([new Task()]).size;
`;

export function projectOf(count, type) {
  const numbers = Array.from({ length: count }, (_, index) => index);
  const config = [
    ...numbers.map((number) => `import { weight as weight${number} } from './tasks/task${number}.ts';`),
    'interface Config {\n  port: number;\n  weights: number[];\n}',
    `export default { port: 8080, weights: [${numbers.map((number) => `weight${number}`).join(', ')}] } satisfies Config;\n`,
  ];
  return {
    'package.json': JSON.stringify({ name: 'site', type }),
    'tsconfig.json': '{ "compilerOptions": { "target": "es2022", "module": "nodenext", "strict": true } }',
    'hackerfile.ts': config.join('\n'),
    ...Object.fromEntries(numbers.map((number) => [`tasks/task${number}.ts`, taskFile(number)])),
  };
}

let edits = 0;
export const STATES = {
  unchanged: () => undefined,
  edited: ({ project }) => fs.appendFileSync(path.join(project, 'hackerfile.ts'), `export const edit${edits++} = 1;\n`),
  // Each contender keeps its cache in the home folder or in TMPDIR, which is inside it.
  first: ({ home }) => {
    fs.rmSync(home, { recursive: true });
    fs.mkdirSync(path.join(home, 'tmp'), { recursive: true });
  },
};

const launchWith = (name) => `const app = new (require('${name}'))({ name: 'hacker', extensions: { '.ts': null } });
  app.prepare({}, (env) => app.execute(env, (env) => done(require(env.configPath).default.port)));`;

const OURS = { label: 'liftoff-ts', body: launchWith('liftoff-ts') };
const PEERS = [
  { label: 'liftoff, Node strips types', body: launchWith('liftoff5'), fromNode: 22 },
  {
    label: 'liftoff with --import tsx',
    body: launchWith('liftoff5'),
    nodeArgs: ['--import', 'tsx'],
    packages: ['tsx'],
  },
  {
    label: 'jiti',
    body: `const jiti = require('jiti').createJiti(__filename, { fsCache: process.env.TMPDIR + '/jiti' });
      done(jiti(process.env.PROJECT + '/hackerfile.ts').default.port);`,
  },
];

/** Against each peer, and so against the quickest. */
const TARGETS = [
  { count: 0, state: 'unchanged', target: 1 },
  { count: 0, state: 'edited', target: 1.2 },
  { count: 0, state: 'first', target: 1 },
  { count: 100, state: 'unchanged', target: 1 },
  { count: 100, state: 'edited', target: 1.2 },
  { count: 100, state: 'first', target: 0.75 },
];

export const PACKAGE_TYPES = ['module', undefined];

const strippable = PACKAGE_TYPES.flatMap((type) =>
  TARGETS.map(({ count, state, target }) => ({
    name: `TypeScript, ${type ?? 'no type'}, ${count === 0 ? '1 file' : '101 files'}, ${state} (whole process)`,
    files: projectOf(count, type),
    before: STATES[state],
    depth: 0,
    expected: '8080',
    isWholeProcess: true,
    maxRounds: state === 'first' ? 15 : undefined,
    contenders: [OURS, ...PEERS.map((peer) => ({ ...peer, target }))],
  })),
);

const C12 = {
  label: 'c12',
  isModule: true,
  body: `const { loadConfig } = await import('c12');
    done((await loadConfig({ cwd: process.env.PROJECT, name: 'hacker', configFile: 'hackerfile' })).config.port);`,
};

// Node cannot strip an enum, so every contender needs its compiler. These times leave out Node's own start.
const withEnum = PACKAGE_TYPES.map((type) => ({
  name: `TypeScript, ${type ?? 'no type'}, 1 file with an enum, first`,
  files: {
    ...projectOf(0, type),
    'hackerfile.ts': 'enum Port {\n  Web = 8080,\n}\nexport default { port: Port.Web };\n',
  },
  before: STATES.first,
  depth: 0,
  expected: '8080',
  maxRounds: 15,
  contenders: [OURS, { ...C12, target: 1.8 }],
}));

export const typeScriptScenarios = [...strippable, ...withEnum];

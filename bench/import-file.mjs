// Whole processes that import one TypeScript file, as a tool that carries jiti does.
import { PACKAGE_TYPES, STATES, projectOf } from './typescript.mjs';

const FILE = `process.env.PROJECT + '/hackerfile.ts'`;
const OURS = {
  label: 'liftoff-ts',
  body: `require('liftoff-ts').importFile(${FILE}).then(({ namespace }) => done(namespace.default.port));`,
};
const JITI = {
  label: 'jiti',
  body: `const jiti = require('jiti').createJiti(__filename, { fsCache: process.env.TMPDIR + '/jiti' });
    jiti.import(${FILE}).then((namespace) => done(namespace.default.port));`,
};
const TARGETS = { unchanged: 1, edited: 1.5, first: 1.5 };

export const importFileScenarios = PACKAGE_TYPES.flatMap((type) =>
  Object.entries(TARGETS).map(([state, target]) => ({
    name: `importFile, ${type ?? 'no type'}, ${state} (whole process)`,
    files: projectOf(0, type),
    before: STATES[state],
    depth: 0,
    expected: '8080',
    isWholeProcess: true,
    maxRounds: state === 'first' ? 15 : undefined,
    contenders: [OURS, { ...JITI, target }],
  })),
);

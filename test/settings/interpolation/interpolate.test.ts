import { beforeEach, expect, test } from 'vitest';
import { envIn, project, setEnv, warningsIn } from '../../support/world';

const options = { settings: { a: { type: 'string' } }, resolvers: { upper: (text) => text.toUpperCase() } };
const withValue = (a) => project({ '.hackerrc.json': { a }, '.env': 'FROM_FILE=dot\nSET=loses', secret: 'hush\n' });

beforeEach(() => setEnv({ SET: 'x', EMPTY: '', TRICKY: '${SET}$$' }));

test.each([
  ['${SET}-${FROM_FILE}', 'x-dot'],
  ['${EMPTY:-d} ${EMPTY-d} ${UNSET-d}', 'd  d'],
  ['${UNSET:-${SET}}}', 'x}'],
  ['${SET:-${UNSET:?never}}', 'x'],
  ['${EMPTY?why}', ''],
  ['$${SET} $$ $5 $', '${SET} $ $5 $'],
  ['${TRICKY}', '${SET}$$'],
  ['${file:./secret}', 'hush'],
  ['${upper:a:${SET}}', 'A:X'],
])('%s becomes %j, and env.config stays raw', (written, value) => {
  expect(envIn(withValue(written), options)).toMatchObject({ settings: { a: value }, config: { 0: { a: written } } });
});

test.each([
  ['${EMPTY:?fill it}', 'needs the variable EMPTY, which is empty: fill it'],
  ['${UNSET?}', 'needs the variable UNSET, which is not set'],
  ['${SET', 'has a "${"'],
  ['${1 + 1}', 'has a "${"'],
  ['${constructor:x}', 'uses ${constructor:…}, but there is no such resolver'],
  ['${file:./gone}', 'uses ${file:…}, which failed: ENOENT'],
])('%s is refused with its position', (written, message) => {
  expect(() => envIn(withValue(written), options)).toThrow(`.hackerrc.json:1:6: a ${message}`);
});

test('an unset variable with no default is a warning', () => {
  expect(warningsIn(withValue('${UNSET}'), options)).toMatchObject([{ code: 'LIFTOFF_UNSET_VARIABLE' }]);
});

test('a value that is overridden needs none of its variables', () => {
  setEnv({ HACKER_A: 'won' });
  expect(envIn(withValue('${UNSET:?}'), options).settings.a).toBe('won');
});

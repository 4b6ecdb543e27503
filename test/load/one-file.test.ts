import { expect, test } from 'vitest';
import { Liftoff, project } from '../support/world';

test.each([
  ['.hackerrc.production', 'title: "t"'],
  ['a.conf', 'title = t'],
  ['b.conf', 'Object.assign(exports, { title: "t" });'],
])('load reads %s, whose extension is unknown, as data unless it exports something', (name, text) => {
  expect(new Liftoff({ name: 'hacker' }).load(`${project({ [name]: text })}/${name}`)).toEqual({ title: 't' });
});

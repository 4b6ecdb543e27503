import { manual, v8TypeOf } from './manuals';

/** Node reads its own flags' values from the next argument, but V8's only after an equals sign. */
export type ValueForm = 'none' | 'next argument' | 'after equals';

// The commonest flags are known, which spares asking node.
const SWITCH = /^--(?:no-|harmony|expose-gc$|inspect(?:-brk|-wait)?$)/;
const NODE_VALUE = /^(?:-r|--require|--import)$/;

/** How a flag takes its value, according to the Node that is running: the set changes with every version. */
export function valueFormOf(name: string): ValueForm {
  if (NODE_VALUE.test(name)) return 'next argument';
  if (SWITCH.test(name) || !/^[\w-]+$/.test(name)) return 'none';
  if ([...process.allowedNodeEnvironmentFlags].includes(`--no-${name.slice(2)}`)) return 'none';
  const v8Type = v8TypeOf(name);
  if (v8Type) return v8Type.endsWith('bool') ? 'none' : 'after equals';
  const takesValue = new RegExp(`^  (?:-[\\w-]+, )*${name}(?:, -[\\w-]+)*=`, 'm').test(manual('--help'));
  return takesValue ? 'next argument' : 'none';
}

// Node advises adding a "type" when it imports an ES module that has none. `require` gives no such advice, and a user
// whose file we have Node link before we require it must not get any either. The warning came with the detection of
// module syntax, which is on from 20.19 and 22.7 (nodejs/node#53619).

/** Returns the function that lets the warning through again. */
export function muteTypelessWarning(): () => void {
  const emitWarning: unknown = Reflect.get(process, 'emitWarning');
  process.emitWarning = (warning: string | Error, ...rest: unknown[]): void => {
    const isMuted = (rest[0] as { code?: string } | undefined)?.code === 'MODULE_TYPELESS_PACKAGE_JSON';
    if (!isMuted) Reflect.apply(emitWarning as () => void, process, [warning, ...rest]);
  };
  return () => Reflect.set(process, 'emitWarning', emitWarning);
}

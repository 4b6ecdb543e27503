/** Mends a library's code, and fails the build once a new version lacks what was to be mended. */
export function replaceIn(file, code, before, after) {
  if (!code.includes(before)) throw new Error(`${file} no longer has this, which the build replaces: ${before}`);
  return code.replaceAll(before, () => after);
}

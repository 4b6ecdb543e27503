/** Tells a damaged entry from a sound one. It is FNV-1a by words, since loading node:zlib for its CRC takes longer. */
export function checksum(bytes: Buffer): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = bytes.length;
  let offset = 0;
  const add = (value: number): number => {
    const mixed = Math.imul(sum ^ value, 0x01000193);
    // Without this, damage to the top bits of two words could cancel out.
    return mixed ^ (mixed >>> 15);
  };
  for (; offset + 4 <= bytes.length; offset += 4) sum = add(words.getInt32(offset, true));
  for (; offset < bytes.length; offset++) sum = add(words.getUint8(offset));
  return sum;
}

/** Tells a damaged entry from a sound one. It is FNV-1a by words, since loading node:zlib for its CRC takes longer. */
export function checksum(bytes: Buffer): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const whole = bytes.length - (bytes.length % 4);
  let sum = whole < bytes.length ? bytes.readIntLE(whole, bytes.length - whole) : 0;
  for (let offset = 0; offset < whole; offset += 4) {
    sum = Math.imul(sum ^ words.getInt32(offset, true), 0x01000193);
    // Without this, damage to the top bits of two words could cancel out.
    sum ^= sum >>> 15;
  }
  return sum ^ bytes.length;
}

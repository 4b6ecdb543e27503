// Node's own TextDecoder takes Windows-1252 for Latin-1 from nodejs/node#55275 until nodejs/node#60893. To see it, give
// it the byte 0x80 on Node 20.20: that should be the euro sign.

/** The characters of the bytes 0x80 to 0x9F, which are all that the two encodings differ in. */
const HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

export function decodeWindows1252(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x80-\x9F]/g, (byte) => HIGH.charAt(byte.charCodeAt(0) - 0x80));
}

/** A character that the encoding lacks becomes a question mark. */
export function encodeWindows1252(text: string): Buffer {
  const toByte = (character: string): string =>
    HIGH.includes(character) ? String.fromCharCode(0x80 + HIGH.indexOf(character)) : '?';
  return Buffer.from(text.replace(/[\u0100-\uFFFF]/g, toByte), 'latin1');
}

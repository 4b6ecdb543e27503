import { isUtf8 } from 'node:buffer';
import { LiftoffError } from '../base/liftoff-error';
import { decodeWindows1252, encodeWindows1252 } from '../base/node/windows-1252';
import { positionAt } from './position';

export type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'Windows-1252';

export interface Decoded {
  text: string;
  encoding: Encoding;
  hasByteOrderMark: boolean;
}

const BYTE_ORDER_MARK = '\uFEFF';

/** Reads bytes in whichever of the common encodings they were saved in. */
export function decode(bytes: Buffer, file: string): Decoded {
  const encoding = encodingOf(bytes);
  const text = decodeAs(encoding, bytes);
  const refuse = (problem: string, within: string, offset: number): never => {
    const at = positionAt(within, offset);
    const message = `${file}:${at.line}:${at.column}: ${problem}. Save the file as UTF-8.`;
    throw new LiftoffError('LIFTOFF_ENCODING', message, { path: file, ...at });
  };
  if (text.includes('\0')) refuse('a zero byte shows that this is UTF-32, or not text', text, text.indexOf('\0'));
  if (encoding.startsWith('UTF-16') && bytes.length % 2) refuse('UTF-16 ends in half a character', text, text.length);
  if (encoding === 'Windows-1252') {
    const asUtf8 = bytes.toString();
    if (/[\x80-\uFFFC]/.test(asUtf8)) refuse('UTF-8 is mixed with another encoding', asUtf8, asUtf8.indexOf('\uFFFD'));
    // Cyrillic, Greek and Chinese code pages are valid Windows-1252 too, but no Western word looks like them.
    const foreign = Math.max(text.search(/([\xA1-\xFF])(?!\1{3})[\xA1-\xFF]{3}/), shiftJisIn(bytes));
    if (foreign !== -1) refuse('this is neither UTF-8 nor Windows-1252, but another code page', text, foreign);
  }
  const hasByteOrderMark = text.startsWith(BYTE_ORDER_MARK);
  return { text: hasByteOrderMark ? text.slice(1) : text, encoding, hasByteOrderMark };
}

/** The bytes of a text. Characters that the encoding lacks come out wrong, so the caller must read them back. */
export function encode({ text, encoding, hasByteOrderMark }: Decoded): Buffer {
  const marked = hasByteOrderMark ? BYTE_ORDER_MARK + text : text;
  if (encoding === 'UTF-8') return Buffer.from(marked);
  if (encoding === 'UTF-16LE') return Buffer.from(marked, 'utf16le');
  if (encoding === 'UTF-16BE') return Buffer.from(marked, 'utf16le').swap16();
  return encodeWindows1252(marked);
}

/**
 * Where Shift-JIS starts, or -1. Its kana and commoner kanji are pairs whose first byte is punctuation in Windows-1252,
 * and whose second may be a plain letter. So does “A”, but that has no rare first byte, nor three high bytes in a row.
 */
function shiftJisIn(bytes: Buffer): number {
  const runs = bytes.toString('latin1').matchAll(/(?:[\x81-\x9F\xE0-\xEA][\x40-\x7E\x80-\xFC])+/g);
  for (const { 0: run, index } of runs) {
    if (/^(?:[^]{2})*?[\x81\x8D\x8F\x90\x9D]/.test(run)) return index;
    const isRare = /[\x82\x83\x86-\x89\x8B\x98\x9B]/.test(run) || /^[\x81-\x9F][\x80-\xFF][\x81-\x9F]/.test(run);
    if (run.length >= 4 && isRare) return index;
  }
  return -1;
}

function encodingOf(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'UTF-16LE';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'UTF-16BE';
  if (!bytes.includes(0)) return isUtf8(bytes) ? 'UTF-8' : 'Windows-1252';
  // With no mark, UTF-16 shows in the zero half of each ASCII character, and any config has many of those.
  const sample = bytes.subarray(0, 4096);
  const zerosAt = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) < sample.length / 16) return 'UTF-8';
  return odd > even ? 'UTF-16LE' : 'UTF-16BE';
}

function decodeAs(encoding: Encoding, bytes: Buffer): string {
  if (encoding === 'UTF-8') return bytes.toString();
  if (encoding === 'UTF-16LE') return bytes.toString('utf16le');
  if (encoding === 'UTF-16BE')
    return Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString('utf16le');
  return decodeWindows1252(bytes);
}

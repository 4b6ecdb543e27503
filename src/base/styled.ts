const STYLES = { bold: [1, 22], dim: [2, 22], red: [31, 39], yellow: [33, 39] } as const;

export function styled(stream: NodeJS.WriteStream, style: keyof typeof STYLES, text: string): string {
  if (!stream.isTTY || process.env.NO_COLOR || process.env.TERM === 'dumb') return text;
  return `\x1B[${STYLES[style][0]}m${text}\x1B[${STYLES[style][1]}m`;
}

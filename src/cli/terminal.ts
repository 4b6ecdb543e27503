export const WIDTH = 80;

/** Breaks text at spaces. A word that is too long, such as a path, stays whole so that it can be copied. */
export function wrap(text: string, width: number): string[] {
  return text.split('\n').flatMap((paragraph) => {
    if (paragraph.length <= width) return paragraph;
    const lines: string[] = [];
    for (const word of paragraph.split(' ')) {
      const last = lines.at(-1);
      if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] = `${last} ${word}`;
      else lines.push(word);
    }
    return lines;
  });
}

export type Row = readonly [label: string, text: string];

/** Two aligned columns. A label that is too long for the first gets a line of its own. */
export function columns(rows: readonly Row[], maxLabel: number, minLabel = 0): string[] {
  const width = Math.max(minLabel, ...rows.map(([label]) => label.length).filter((length) => length <= maxLabel));
  return rows.flatMap(([label, text]) => {
    const lines = wrap(text, WIDTH - width - 4);
    const cells = label.length > width && text ? ['', ...lines] : lines;
    return cells.map((cell, index) => `  ${(index === 0 ? label : '').padEnd(width)}  ${cell}`.trimEnd());
  });
}

/** Ends the process once its output is out. A config may have left a timer or a socket open. */
export function finish(status: number, output = ''): Promise<never> {
  process.exitCode = status;
  // A reader such as `head` may leave early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  return new Promise(() => process.stdout.write(output, () => process.stderr.write('', () => process.exit())));
}

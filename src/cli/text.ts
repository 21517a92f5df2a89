/** Plain text for a terminal. */

const WIDTH = 100

/** The first column is aligned left, and the others right. */
export function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)))
  const aligned = (text: string, column: number): string =>
    column === 0 ? text.padEnd(widths[0]) : text.padStart(widths[column])
  return rows.map((row) => row.map(aligned).join('  ')).join('\n')
}

export function listUnder(heading: string, items: readonly string[]): string {
  return items.length === 0 ? '' : [heading, ...items.map((item) => wrap(item, '  - '))].join('\n')
}

/** Breaks text between words, with later lines indented under the first. */
export function wrap(text: string, lead: string): string {
  const lines = [lead]
  text.split(' ').forEach((word, at) => {
    const line = lines[lines.length - 1]
    if (at > 0 && line.length + 1 + word.length > WIDTH) lines.push(' '.repeat(lead.length) + word)
    else lines[lines.length - 1] = at > 0 ? `${line} ${word}` : line + word
  })
  return lines.join('\n')
}

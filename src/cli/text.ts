/** Plain text for a terminal. */
import type { Message } from '../model/message'
import { say } from '../text/say'

const WIDTH = 100

/** The first column is aligned left, and the others right. */
export function table(given: readonly (readonly Message[])[]): string {
  const rows = given.map((row) => row.map((entry) => say(entry)))
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)))
  const aligned = (text: string, column: number): string =>
    column === 0 ? text.padEnd(widths[0]) : text.padStart(widths[column])
  return rows.map((row) => row.map(aligned).join('  ')).join('\n')
}

export function listUnder(heading: Message, items: readonly Message[]): string {
  return items.length === 0 ? '' : [say(heading), ...items.map((item) => wrap(item, '  - '))].join('\n')
}

/** Breaks text between words, with later lines indented under the first. */
export function wrap(text: Message, lead: string): string {
  const lines = [lead]
  say(text)
    .split(' ')
    .forEach((word, at) => {
      const line = lines[lines.length - 1]
      if (at > 0 && line.length + 1 + word.length > WIDTH) lines.push(' '.repeat(lead.length) + word)
      else lines[lines.length - 1] = at > 0 ? `${line} ${word}` : line + word
    })
  return lines.join('\n')
}

/** Plain text for a terminal. */
import { max } from 'd3-array'
import { listOf, type Message } from '../model/message'
import { say, t } from '../text/say'

/** A message, or text that needs no more wording, such as an id or a figure. */
export type Words = Message | string

const WIDTH = 100

export function textOf(words: Words): string {
  return typeof words === 'string' ? words : say(words)
}

/** The first column is aligned left, and the others right. */
export function table(given: readonly (readonly Words[])[]): string {
  const rows = given.map((row) => row.map(textOf))
  const widths = rows[0].map((_, column) => max(rows, (row) => row[column].length)!)
  const aligned = (text: string, column: number): string =>
    column === 0 ? text.padEnd(widths[0]) : text.padStart(widths[column])
  return rows.map((row) => row.map(aligned).join('  ')).join('\n')
}

export function listUnder(heading: string, items: readonly Words[]): string {
  return items.length === 0 ? '' : [heading, ...items.map((item) => wrap(item, '  - '))].join('\n')
}

/** Breaks text between words, with later lines indented under the first. */
export function wrap(words: Words, lead = ''): string {
  const [first, ...rest] = textOf(words).split(' ')
  const lines = [lead + first]
  for (const word of rest) {
    if (lines.at(-1)!.length + 1 + word.length > WIDTH) lines.push(' '.repeat(lead.length) + word)
    else lines[lines.length - 1] += ` ${word}`
  }
  return lines.join('\n')
}

/** Leaves out those that are empty. */
export function paragraphs(...parts: readonly (string | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n')
}

export function wrote(fileNames: readonly string[], folder: string): string {
  return t('cli.wrote', { files: listOf(fileNames), folder })
}

export function warn(warnings: readonly Message[]): void {
  for (const warning of warnings) console.error(t('cli.warning', { warning }))
}

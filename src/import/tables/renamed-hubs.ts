/** A name that is not in the list, and whose rows begin where those of a listed hub end, or the other way round. */
import { extent } from 'd3-array'
import { dateOf, MINUTES_PER_DAY, type Minute } from '../../model/calendar'
import type { HistoryBlock } from '../../model/history-blocks'
import { msg } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import type { MappedSheet } from '../mapping/mapped-sheet'
import { isSubtotalLabel, isTotalLabel } from '../mapping/table'
import type { ProblemLog } from '../problem-log'

interface Span {
  first: Minute
  last: Minute
  rows: number
}

const MIN_ROWS = 3
const MAX_ASKED = 10
const MAX_CHOICES = 4
/** The break between the two names may be this many of the hub's usual gaps between rows, or a weekend. */
const MAX_BREAK = { gaps: 5, minutes: 3 * MINUTES_PER_DAY }

export class Spans extends Map<string, Span> {
  see(name: string, first: Minute, last = first, rows = 1): void {
    const span = this.get(name)
    if (!span) return void this.set(Buffer.from(name).toString(), { first, last, rows })
    span.first = Math.min(span.first, first)
    span.last = Math.max(span.last, last)
    span.rows += rows
  }
}

export function askIfRenamed(
  unknown: Spans,
  blocks: readonly HistoryBlock[],
  sheet: MappedSheet,
  log: ProblemLog,
): void {
  if (unknown.size === 0 || !sheet.hubs.isListed || sheet.mapping.unknown_hubs) return
  const known = new Spans()
  for (const { hubs, hubStarts: starts, time } of blocks)
    hubs.forEach((id, at) => known.see(id, time[starts[at]], time[starts[at + 1] - 1], starts[at + 1] - starts[at]))
  const [start = 0, end = 0] = extent(
    [...known.values(), ...unknown.values()].flatMap(({ first, last }) => [first, last]),
  )
  const names = new Map(sheet.network?.hubs.map(({ hub_id, name }) => [hub_id, name ?? hub_id]))
  let asked = 0
  for (const [word, own] of unknown) {
    if (own.rows < MIN_ROWS || isTotalLabel(word) || isSubtotalLabel(word)) continue
    const fitting = [...known].filter(([, hub]) => {
      const [earlier, later] = hub.first < own.first ? [hub, own] : [own, hub]
      const gaps = (MAX_BREAK.gaps * (hub.last - hub.first)) / hub.rows
      const gap = later.first - earlier.last
      const isMissed = (hub === earlier ? end - hub.last : hub.first - start) > Math.max(gaps / 2, MINUTES_PER_DAY)
      return hub.rows >= MIN_ROWS && isMissed && gap >= 0 && gap <= Math.max(gaps, MAX_BREAK.minutes)
    })
    if (fitting.length === 0 || asked++ >= MAX_ASKED) continue
    const choices = [
      ...fitting.slice(0, MAX_CHOICES).map(([id]) => ({
        label: msg('import-review.it-is', { hub: names.get(id) ?? id }),
        answer: { aliases: { [word]: id } },
      })),
      { label: msg('history-file.skip-unknown-hubs'), answer: { unknown_hubs: 'skip' } as const },
    ]
    const [[id, hub]] = fitting
    const date = dateOf(Math.floor(Math.max(own.first, hub.first) / MINUTES_PER_DAY))
    const text = msg('history-file.renamed-hub', { word: quoted(word), hub: quoted(names.get(id) ?? id), date })
    const example = msg('history-file.example-renamed', { word: quoted(word), hub: quoted(id) })
    log.note(
      'question',
      { text, option: 'aliases', example, choices },
      { column: sheet.layout.found.get('hub_id')?.heading },
    )
  }
}

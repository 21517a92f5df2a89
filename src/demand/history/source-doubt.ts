/** Whether exports that name no source can be of one. */
import { dateOf } from '../../model/calendar'
import type { HistoryBlock } from '../../model/history-blocks'
import type { SourceDoubt } from '../../model/history-findings'
import { dayAt, spansOf } from './history-coverage'

/** The first of the new exports that overlaps an earlier one, or another new one, as one source could not. */
export function sourceDoubt(earlier: readonly HistoryBlock[], added: readonly HistoryBlock[]): SourceDoubt | undefined {
  const unnamed = (blocks: readonly HistoryBlock[]): HistoryBlock[] => blocks.filter(({ carrier }) => !carrier)
  for (const span of spansOf(unnamed(added))) {
    for (const other of spansOf(unnamed(earlier))) {
      const [from, to] = [Math.max(span.firstDay, other.firstDay), dayAt(Math.min(span.lastArrival, other.lastArrival))]
      const differs = ([day, count]: [number, number]): boolean =>
        from < day && day < to && count !== other.arrivals.get(day)
      if (![...span.arrivals].some(differs)) continue
      return { files: [other.blocks[0].source, span.blocks[0].source], from: dateOf(from), to: dateOf(to) }
    }
  }
  return undefined
}

/** Whether the steps of a log add up as a log's do. */
import { mean, sum } from 'd3-array'
import { HistoryBuilder } from '../../demand/history/history-builder'
import { isArrival, type LogBlock } from '../../demand/history/step-log'
import { MINUTES_PER_DAY } from '../../model/calendar'
import { countRecords, recordsOf, STILL_INSIDE, type HistoryBlock } from '../../model/history-blocks'
import type { Direction, Mapping, WordSeen } from '../../model/import-mapping'
import { msg } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import { directionOf, isNoArrival } from '../mapping/directions'
import type { SheetLayout } from '../mapping/guess'
import { stepOf } from '../mapping/step-words'
import type { ProblemLog } from '../problem-log'

const countLeavings = (blocks: readonly LogBlock[]): number =>
  sum(blocks, ({ stepKind }) => stepKind.reduce((count, kind) => count + Number(!isArrival(kind)), 0))
const countEnded = (blocks: readonly LogBlock[]): number =>
  sum(blocks, ({ left }) => left?.reduce((count, minute) => count + Number(minute !== STILL_INSIDE), 0))

function daysOf(blocks: readonly LogBlock[]): number {
  return ((blocks.at(-1)?.stepTime.at(-1) ?? 0) - (blocks[0]?.stepTime[0] ?? 0)) / MINUTES_PER_DAY
}

/** The arrivals as scans, if the log goes on for days and hardly ever says that a parcel left. */
export function withoutLeavings(blocks: readonly LogBlock[], { found }: SheetLayout): HistoryBlock[] | undefined {
  const [leavings, days] = [countLeavings(blocks), daysOf(blocks)]
  const isOfArrivals =
    leavings === 0 ? days >= 5 : days >= 7 && leavings < 0.2 * countRecords(blocks) && countRecords(blocks) >= 30
  if (blocks.length === 0 || (found.has('step') && !isOfArrivals)) return undefined
  const columns = (['isPickup', 'size', 'volumeM3'] as const).filter((name) => blocks[0][name])
  const builder = new HistoryBuilder(blocks[0].source, 'scans', columns)
  for (const block of blocks) {
    block.hubs.forEach((id, hub) => recordsOf(block, hub).forEach((record) => builder.add(id, record)))
  }
  return builder.finish()
}

/** Asks if they do not. Gives the mapping to read with instead, where the words are surely those of deliveries and pickups. */
export function checkLog(
  blocks: readonly LogBlock[],
  { found }: SheetLayout,
  words: readonly WordSeen[],
  mapping: Mapping,
  log: ProblemLog,
): Mapping | undefined {
  const step = found.get('step')
  if (!step || mapping.shape === 'steps') return undefined
  const [leavings, ended, days] = [countLeavings(blocks), countEnded(blocks), daysOf(blocks)]
  const hasNumbers = found.has('parcel_id')
  const scans = (meaningOf: (seen: WordSeen) => Direction): Mapping => ({
    shape: 'scans',
    map: { direction: step.heading },
    directions: Object.fromEntries(words.map((seen) => [seen.word, meaningOf(seen)])),
  })
  const asRead = ({ meaning }: WordSeen): Direction => meaning as Direction
  const asLog = { label: msg('history-file.as-steps'), answer: { shape: 'steps' } } as const
  const isUnpaired =
    (days >= 7 && leavings >= 5 && ended < 0.4 * leavings) ||
    (hasNumbers && ended === 0 && leavings > 0 && countRecords(blocks) > 0 && (days >= 2 || step.means('status')))
  const areStops = words.every(({ word }) => directionOf(word) && !isNoArrival(word) && stepOf(word) !== 'stored')
  const isUneven = !hasNumbers && days >= 7 && countRecords(blocks) >= 30 && leavings < 0.7 * countRecords(blocks)
  if (areStops && !step.means('status') && (isUnpaired || isUneven))
    return { shape: 'scans', map: { direction: step.heading } }
  if (isUnpaired) {
    const choices = [
      {
        label: msg('mapping.row-is-parcel'),
        answer: scans((seen) => (seen.meaning === 'left' ? 'delivery' : asRead(seen))),
      },
      ...(words.some(({ word }) => directionOf(word) === 'pickup')
        ? [
            {
              label: msg('history-file.as-stops'),
              answer: scans((seen) => directionOf(seen.word) ?? (seen.meaning === 'left' ? 'skip' : asRead(seen))),
            },
          ]
        : []),
      ...(hasNumbers
        ? [
            {
              label: msg('history-file.without-numbers'),
              answer: { shape: 'steps', map: { parcel_id: null } },
            } as const,
          ]
        : []),
      asLog,
    ]
    const text = msg('history-file.unpaired', { count: leavings - ended, leavings, heading: quoted(step.heading) })
    log.note('question', { text, option: 'shape', example: 'scans|steps', choices })
  } else if (!hasNumbers && pilesUp(blocks)) {
    const choices = [
      {
        label: msg('history-file.arrivals-only'),
        answer: scans((seen) => (seen.meaning === 'left' ? 'skip' : asRead(seen))),
      },
      asLog,
    ]
    log.note('question', { text: msg('history-file.piles-up'), option: 'shape', example: 'scans|steps', choices })
  }
  return undefined
}

/** Where leavings go unrecorded, first in and first out makes the stays longer in each quarter of the log. */
function pilesUp(blocks: readonly LogBlock[]): boolean {
  const stays = blocks.flatMap(
    ({ time, left }) => mean(time, (came, at) => (left![at] === STILL_INSIDE ? undefined : left![at] - came)) ?? [],
  )
  if (stays.length < 4) return false
  const quarters = [0, 1, 2, 3].map((nth) =>
    mean(stays.slice((nth * stays.length) / 4, ((nth + 1) * stays.length) / 4))!,
  )
  return quarters.every((stay, at) => at === 0 || stay > quarters[at - 1]) && quarters[3] > 1.3 * quarters[0] + 6 * 60
}

/** A replay's headlines and notes. They report a win for a simple rule as plainly as one for our plans. */
import { sum } from 'd3-array'
import { listOf, msg, sentences, type Message } from '../../model/message'
import type { Network } from '../../model/network'
import { gapBetween } from '../../model/plan'
import { HALF_A_CENT } from '../../model/precision'
import { share } from '../../model/statistics'
import type { Findings } from '../../model/study'
import { fleetSize, type Stock } from '../../solver/window'
import { applicable } from '../findings'
import { timeLimitWarnings, type SolveOptions } from '../solving'
import type { Foresight } from './foresight'
import { isYetToRepay, replayFigures, ruleName, type ForesightRow, type ReplayFigures } from './replay-figures'
import { replayCharts, replayTables } from './replay-tables'
import type { ReplayedWeek } from './replay-week'

/** The best plan found with perfect foresight is described only if its gap is at most this. */
const MAX_GAP_SHOWN = 0.02

interface Replayed {
  readonly first: Stock
  readonly weeks: readonly ReplayedWeek[]
  readonly foresight: Foresight
}

export function replayFindings(
  network: Network,
  replayed: Replayed,
  { gap }: SolveOptions,
): Omit<Findings, 'from' | 'weeks'> {
  const { weeks, foresight } = replayed
  const figures = replayFigures(network, weeks, foresight)
  const { rows, floor } = figures
  const foreseen = floor.gap <= Math.max(MAX_GAP_SHOWN, gap) ? foresight.bills : undefined
  const gaps = weeks.map((week) => week.gap)
  // A search that ends early may have found nothing as cheap as one of the policies.
  const floorGap = gapBetween(Math.min(foresight.solvedCost, ...rows.map((row) => row.total_cost)), floor.total_cost)
  return {
    headlines: headlinesOf(figures, weeks, network.settings.currency),
    rows,
    foresight: floor,
    tables: replayTables(figures, weeks, foreseen),
    charts: replayCharts(figures, weeks, foreseen),
    notes: notesOf(network, replayed, floor),
    warnings: applicable([
      ...timeLimitWarnings(gaps, gap),
      floorGap > gap + 1e-6 && msg('replay.floor-too-low', { gap: floorGap }),
    ]),
  }
}

function headlinesOf(
  { ours, rules, floor }: ReplayFigures,
  replayed: readonly ReplayedWeek[],
  currency: string,
): Message[] {
  const [againstBest, ...againstOthers] = rules.map(({ policy, total_cost }) => {
    const [amount, rule] = [Math.abs(total_cost - ours.total_cost), ruleName(policy)]
    if (amount < HALF_A_CENT) return msg('replay.same-as', { rule })
    const difference = { amount, currency, part: share(amount, total_cost), rule }
    return msg(total_cost > ours.total_cost ? 'replay.less-than' : 'replay.more-than', difference)
  })
  const [{ policy, overflow_risk, weeks_we_were_cheaper: wins, our_saving_low: low, our_saving_high: high }] = rules
  const certainty = low === null || high === null ? 'unknown' : low > 0 || high < 0 ? 'clear' : 'unclear'
  const [from, weeks] = [replayed[0].week, replayed.length]
  const ahead = rules.find(isYetToRepay)
  return applicable([
    msg('replay.cost', { weeks, from, cost: ours.total_cost, currency, againstBest }),
    ahead &&
      msg('replay.repayment', {
        rule: ruleName(ahead.policy),
        moves: ahead.one_off_cost!,
        weekly: ahead.weekly_saving!,
        week: ahead.repays_in_week,
        currency,
      }),
    possibleSaving(floor, currency),
    msg('replay.weeks-won', { rule: ruleName(policy), wins, weeks, certainty }),
    msg('replay.overflow', { ours: ours.overflow_risk, theirs: overflow_risk }),
    msg('replay.other-rules', { others: listOf(againstOthers.slice(0, -1)), last: againstOthers.at(-1) }),
  ])
}

/** How much there was to gain on the best rule, and how much of it the plans took. */
function possibleSaving({ total_cost, room, room_taken_share: taken }: ForesightRow, currency: string): Message {
  if (taken === null) return msg('replay.nothing-to-save')
  const size = taken * room < HALF_A_CENT ? 'none' : taken < 0.01 ? 'tiny' : 'some'
  return msg('replay.possible-saving', { floor: total_cost, room, currency, taken, size })
}

function notesOf(
  { hubs, settings: { currency, van_modules } }: Network,
  { first, weeks }: Replayed,
  floor: ForesightRow,
): Message[] {
  const missing = sum(weeks, (week) => week.missingHubDays)
  const expected = sum(weeks, (week) => week.expectedRecourse)
  const paid = sum(weeks, ({ policies: { ours } }) => ours.pooling + ours.consignment)
  const { found_cost: found, total_cost: proven } = floor
  // Sums under 100 are shown to the cent, and others to the whole unit.
  const scale = found < 100 ? 100 : 1
  const looksOpen = Math.round(scale * found) !== Math.round(scale * proven)
  return applicable([
    msg('replay.note.method'),
    msg('replay.note.first-stock', { atHubs: sum(first.subarray(0, hubs.length)), fleet: fleetSize(first) }),
    msg('replay.note.peak-rules'),
    msg('replay.note.balance'),
    van_modules !== undefined && msg('replay.note.trips'),
    sentences(msg('replay.note.foresight'), looksOpen && msg('replay.note.proof', { proven, found, currency })),
    msg('replay.note.expected', { expected, paid, currency }),
    missing > 0 && msg('replay.note.missing', { missing }),
    msg('replay.note.demand'),
  ])
}

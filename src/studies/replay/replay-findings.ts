/** A replay in words. It says that a rule won as plainly as that we did. */
import { HALF_A_CENT } from '../../model/precision'
import { formatDate, formatMoney, formatNumber, formatShare } from '../../text/format'
import type { Network } from '../../model/network'
import { gapBetween } from '../../model/plan'
import { counted } from '../../model/problems'
import { share, sum } from '../../model/statistics'
import type { Findings } from '../../model/study'
import { fleetSize, type Stock } from '../../solver/window'
import type { Foresight } from './foresight'
import { timeLimitWarnings, type Effort } from '../planning'
import {
  isYetToRepay,
  NAMES,
  replayFigures,
  type ForesightRow,
  type PolicyRow,
  type ReplayFigures,
} from './replay-figures'
import { replayCharts, replayTables } from './replay-tables'
import type { ReplayedWeek } from './replay-week'

/** Further than this from the floor, the stocks that foresight found say little about the cheapest. */
const WIDEST_GAP_SHOWN = 0.02

export interface Replayed {
  readonly first: Stock
  readonly weeks: readonly ReplayedWeek[]
  readonly foresight: Foresight
}

export function replayFindings(network: Network, replayed: Replayed, effort: Effort): Omit<Findings, 'from' | 'weeks'> {
  const { weeks, foresight } = replayed
  const figures = replayFigures(network, weeks, foresight)
  const { rows, floor } = figures
  const foreseen = floor.gap <= Math.max(WIDEST_GAP_SHOWN, effort.gap) ? foresight.bills : undefined
  const gaps = weeks.map(({ gap }) => gap)
  return {
    headlines: headlinesOf(figures, weeks, network.settings.currency),
    rows,
    foresight: floor,
    tables: replayTables(figures, weeks, foreseen),
    charts: replayCharts(figures, weeks, foreseen),
    notes: notesOf(network, replayed, floor),
    warnings: [...timeLimitWarnings(gaps, effort), ...floorWarnings(figures, effort)],
  }
}

function headlinesOf(
  { ours, rules, floor }: ReplayFigures,
  weeks: readonly ReplayedWeek[],
  currency: string,
): string[] {
  const money = (amount: number): string => formatMoney(amount, currency)
  const against = ({ policy, total_cost }: PolicyRow): string => {
    const [saving, name] = [total_cost - ours.total_cost, NAMES[policy].toLowerCase()]
    if (Math.abs(saving) < HALF_A_CENT) return `the same as ${name}`
    const part = formatShare(share(Math.abs(saving), total_cost), 1)
    return `${money(Math.abs(saving))} (${part}) ${saving > 0 ? 'less' : 'more'} than ${name}`
  }
  const [best, ...others] = rules
  const { our_saving_low: low, our_saving_high: high } = best
  const wins = `The plans were cheaper than ${NAMES[best.policy].toLowerCase()} in ${best.weeks_we_were_cheaper} of ${counted(weeks.length, 'week')}`
  let certainty = 'which is too short a time to tell skill from luck'
  if (low !== null && high !== null) {
    certainty = `and the difference is ${low > 0 || high < 0 ? 'larger than' : 'within'} the swings from month to month`
  }
  const listed = others.map(against)
  const headlines = [
    `Over ${counted(weeks.length, 'week')} from ${formatDate(weeks[0].week)}, planning with hubshift would have ` +
      `cost ${money(ours.total_cost)}: ${against(best)}, the best of four simple rules.`,
    roomOf(floor, money),
    `${wins}, ${certainty}.`,
    `Parcels overflowed on ${formatShare(ours.overflow_risk, 1)} of hub-days, against that rule's ` +
      `${formatShare(best.overflow_risk, 1)}. The costs include this, at your price for overflow.`,
    `Against the other rules, the plans would have cost ${listed.slice(0, -1).join(', ')}, and ${listed.at(-1)}.`,
  ]
  const rule = rules.find(isYetToRepay)
  if (rule === undefined) return headlines
  const repayment =
    `Against ${NAMES[rule.policy].toLowerCase()}, ${money(rule.one_off_cost!)} more went on moves, which saved ` +
    `${money(rule.weekly_saving!)} a week and at that rate would repay in week ${rule.repays_in_week}.`
  return [headlines[0], repayment, ...headlines.slice(1)]
}

/** How much there was to gain on the best rule, and how much of it the plans took. */
function roomOf(
  { total_cost, room, room_taken_share: taken }: ForesightRow,
  money: (amount: number) => string,
): string {
  if (taken === null) return 'Even with perfect foresight, nothing could have cost less than the best rule.'
  const part = taken * room < HALF_A_CENT ? 'none' : formatShare(taken, taken < 0.01 ? 1 : 0)
  return (
    `Even with perfect foresight the cost would have been at least ${money(total_cost)}, so at most ${money(room)} ` +
    `could be saved against the best rule. The plans saved ${part} of that.`
  )
}

function floorWarnings({ rows, floor }: ReplayFigures, effort: Effort): string[] {
  // A search that ends early may have found nothing as cheap as one of the policies.
  const gap = gapBetween(Math.min(floor.found_cost, ...rows.map(({ total_cost }) => total_cost)), floor.total_cost)
  if (gap <= effort.gap + 1e-6) return []
  return [
    `The time limit ended the search with perfect foresight, so its floor may be up to ${formatShare(gap, 2)} too low. ` +
      'No policy can cost less, but there may have been less to save than it shows. Allow more time for a closer floor.',
  ]
}

function notesOf({ hubs, settings }: Network, { first, weeks }: Replayed, floor: ForesightRow): string[] {
  const money = (amount: number): string => formatMoney(amount, settings.currency)
  const missing = sum(weeks.map(({ missingHubDays }) => missingHubDays))
  const paid = sum(weeks.map(({ policies: { ours } }) => ours.pooling + ours.consignment))
  const proof =
    money(floor.found_cost) === money(floor.total_cost)
      ? ''
      : ` The floor of ${money(floor.total_cost)} is proven, and the cheapest stocks found cost ${money(floor.found_cost)}.`
  return [
    'Each week was planned from the history before its Monday alone, and then paid for the parcels that really came. ' +
      'Opening and closing dates, rules and events were known ahead.',
    `Every policy started from one stock: ${formatNumber(sum(first.subarray(0, hubs.length)))} of the fleet's ` +
      `${counted(fleetSize(first), 'module')} at hubs, each sized for its peak in the weeks before. All kept to the ` +
      'same limits, moved by the cheapest routes, and pooled overflow in the same way.',
    "Static sizing holds each hub's peak of the last year, and so grows with every record. Last four weeks' peak " +
      'follows the peak of those weeks, up and down. Never moving keeps the first stock, but for hubs that open or close.',
    'Cost balancing is what a careful spreadsheet would do. It gives each hub the stock that would have been cheapest ' +
      'over the last eight weeks, pooling included, and makes a move only if six weeks of its saving pay for it.',
    'Perfect foresight is the least that these weeks could have cost, from the same stock and under the same limits, ' +
      `for one who knew every day ahead. Part of its lead is luck that no forecast can know.${proof}`,
    `The plans expected ${money(sum(weeks.map((week) => week.expectedRecourse)))} of pooling and consignment, and ` +
      `paid ${money(paid)}.`,
    ...(missing > 0
      ? [
          `The history has no reading for ${counted(missing, 'hub-day')}. Every policy paid holding on them, and no overflow.`,
        ]
      : []),
    'Parcels that full hubs turned away are not in the history, so no policy pays for them.',
  ]
}

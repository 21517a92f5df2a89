/** A move's figures as a sentence for the planner and the crew. */
import { addWeeks } from '../../model/calendar'
import { HALF_A_CENT } from '../../model/precision'
import { capitalise, formatDayAndMonth, formatMoney, formatNumber, formatShare } from '../../text/format'
import { isOpenIn, type Network } from '../../model/network'
import type { Move, PlanWeek } from '../../model/plan'
import { counted, listSome } from '../../model/problems'
import { describeNeed, type HubEffect, type MoveFigures } from '../../model/reasons'
import type { Undoing } from './journeys'

const WEEKDAYS = ['Mondays', 'Tuesdays', 'Wednesdays', 'Thursdays', 'Fridays', 'Saturdays', 'Sundays']
/** Fewer parcels a week than this are no reason for anything. */
const MIN_POOLED_PARCELS = 0.5

export function reasonWriter(
  { sites, hubs, settings }: Network,
  { week, diversions }: PlanWeek,
): (about: { move: Move; undoing: Undoing; figures: MoveFigures }) => string {
  const names = new Map(sites.map(({ id, name }) => [id, name]))
  const nameOf = (id: string): string => names.get(id)!
  const closed = new Set(hubs.filter((hub) => !isOpenIn(hub, week)).map(({ id }) => id))
  const money = (value: number): string =>
    formatMoney(Number(value.toFixed(6)), settings.currency).replace('\u00a0', ' ')
  const pooled = { from: new Map<string, number>(), to: new Map<string, number>() }
  for (const diversion of diversions) {
    for (const end of ['from', 'to'] as const) {
      pooled[end].set(diversion[end], (pooled[end].get(diversion[end]) ?? 0) + diversion.m3 / settings.parcel_m3)
    }
  }
  const pools = (end: 'from' | 'to', hub: string): boolean => (pooled[end].get(hub) ?? 0) >= MIN_POOLED_PARCELS

  function aboutHub(effect: HubEffect, isNamed: boolean): string {
    const { hub, holds, holds_without, peak, busiest_weekday } = effect
    const most = Math.round(peak)
    const day = busiest_weekday === undefined ? '' : `, most on ${WEEKDAYS[busiest_weekday - 1]}`
    return [
      `${isNamed ? `${nameOf(hub)} holds` : 'Holds'} ${counted(holds_without, 'parcel')} without the move and ${formatNumber(holds)} with it`,
      most === 0 ? 'expect hardly any' : `expect up to ${formatNumber(most)}${day}`,
      most > holds && pools('from', hub) && 'neighbours help out',
      holds > holds_without && most <= holds_without && pools('to', hub) && 'it takes in parcels for its neighbours',
      overflowOf(effect),
    ]
      .filter(Boolean)
      .join('; ')
  }

  function savingsOf(savings: readonly number[]): string {
    const amounts = savings.map((saving) =>
      Math.abs(saving) < HALF_A_CENT ? 'saves nothing' : `${saving > 0 ? 'saves' : 'adds'} ${money(Math.abs(saving))}`,
    )
    const steadyFrom = amounts.findLastIndex((amount) => amount !== amounts.at(-1)) + 1
    const steady = amounts[steadyFrom] === 'saves nothing' ? 'saves nothing' : `${amounts[steadyFrom]} a week`
    const earlier = amounts.slice(0, steadyFrom).map((amount, at) => `${amount} in week ${at + 1}`)
    return steadyFrom === 0 ? steady : `${earlier.join(', ')}, then ${steady}`
  }

  function payback({ cost, savings, repays_in_weeks: weeks, need }: MoveFigures, isLeg: boolean): string {
    const costs = `${isLeg ? 'the whole journey' : 'the move'} costs ${money(cost)}`
    if (!savings) return costs
    if (typeof weeks !== 'number') {
      return need?.week === week
        ? `${costs} and ${savingsOf(savings)}`
        : `${costs}, ${savingsOf(savings)} and by itself never repays`
    }
    if (weeks > 1) return `${costs}, ${savingsOf(savings)} and repays in ${counted(weeks, 'week')}`
    return `${costs} and repays in its first week, when it saves ${money(Math.max(0, savings[0]))}`
  }

  /** A move that gains nothing yet, but will. */
  function laterWeek({ savings = [], repays_in_weeks, need }: MoveFigures): string | false {
    const first = savings.findIndex((saving) => saving >= HALF_A_CENT)
    if (need || first < 1 || !repays_in_weeks) return false
    return `Made ahead, for the week of ${formatDayAndMonth(addWeeks(week, first))}`
  }

  function journey({ gains, via }: Undoing): string | false {
    if (gains.size === 0) return 'These modules end up where they began'
    if (via.length === 0) return false
    const ends = (sign: number): string =>
      listSome([...gains].flatMap(([site, gain]) => (Math.sign(gain) === sign ? nameOf(site) : [])))
    return `One leg of a journey from ${ends(-1)} to ${ends(1)}, by way of ${listSome(via.map(nameOf))}`
  }

  return ({ move, undoing, figures }) => {
    const { need, other_needs = [] } = figures
    const needs = (need ? [need, ...other_needs] : []).map((one) => describeNeed(one, nameOf(one.hub)))
    const isLeg = undoing.via.length > 0
    const isNamed = isLeg || figures.hubs.length > 1
    const clauses = figures.hubs.filter(({ hub }) => !closed.has(hub)).map((effect) => aboutHub(effect, isNamed))
    const last = clauses.length === 1 ? `${clauses.pop()}; ` : ''
    const isNeededNow = need?.week === week
    const sentences = [
      move.edit &&
        `The planner's move: the solver had ${move.edit.was === 0 ? 'none here' : counted(move.edit.was, 'module')}`,
      journey(undoing),
      need &&
        `${isNeededNow ? 'Needed' : `Ahead of the week of ${formatDayAndMonth(need.week)}`}: ${needs.join(', and ')}`,
      laterWeek(figures),
      figures.hubs.length === 0 && !isLeg && 'No hub gains or loses room',
      ...clauses,
      last === '' ? capitalise(payback(figures, isLeg)) : `${last}${payback(figures, isLeg)}`,
      !figures.savings && !isNeededNow && 'The work ended before its saving was priced',
    ]
    return sentences.flatMap((sentence) => (sentence ? `${sentence}.` : [])).join(' ')
  }
}

function overflowOf({ overflow_risk: risk, overflow_risk_without: without }: HubEffect): string {
  const now = formatShare(risk)
  if (without === undefined) return now === '0%' ? 'no overflow' : `overflow on ${now} of days`
  const before = formatShare(without)
  if (before === now) return now === '0%' ? 'no overflow either way' : `overflow stays at ${now} of days`
  return `overflow ${without > risk ? 'falls' : 'rises'} from ${before} of days to ${now}`
}

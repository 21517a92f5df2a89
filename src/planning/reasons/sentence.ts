/** Chooses what to say of a move's figures, for the planner and the crew. */
import { range, rollup, sum } from 'd3-array'
import { addWeeks, weeksBetween, type Week } from '../../model/calendar'
import { moveCapIn } from '../../model/crew-calendar'
import { listOf, msg, sentences, someOf, type Message } from '../../model/message'
import { isOpenIn, type Network } from '../../model/network'
import type { Move, PlanWeek } from '../../model/plan'
import { HALF_A_CENT } from '../../model/precision'
import { describeNeed, weeksMadeAhead, type HubEffect, type MoveFigures } from '../../model/reasons'
import type { Undoing } from './journeys'

/** A hub that diverts or takes in fewer parcels a week is not said to do so. */
const MIN_DIVERTED_PARCELS = 0.5

export function reasonWriter(
  { sites, hubs, settings }: Network,
  { week, diversions, trips }: PlanWeek,
): (about: { move: Move; undoing: Undoing; figures: MoveFigures }) => Message {
  const { currency, parcel_m3 } = settings
  const names = new Map(sites.map(({ id, name }) => [id, name]))
  const nameOf = (id: string): string => names.get(id)!
  const closed = new Set(hubs.filter((hub) => !isOpenIn(hub, week)).map(({ id }) => id))
  const isEnough = (own: typeof diversions): boolean => sum(own, ({ m3 }) => m3 / parcel_m3) >= MIN_DIVERTED_PARCELS
  const [diverts, takesIn] = (['from', 'to'] as const).map((end) => rollup(diversions, isEnough, (one) => one[end]))

  function aboutHub(effect: HubEffect, isNamed: boolean, laterWeek?: Week): Message {
    const { hub, holds, holds_without: without, busiest_weekday: weekday } = effect
    const peak = Math.round(effect.peak)
    const expected = msg('reason.peak', { peak, weekday })
    const parts = [
      msg('reason.holds', { isNamed, hub: nameOf(hub), without, holds }),
      laterWeek ? msg('reason.peak-later', { week: laterWeek, expected }) : expected,
      effect.short_size && msg('doors.runs-out', { ...effect.short_size }),
      !laterWeek && peak > holds && diverts.get(hub) && msg('reason.is-helped'),
      !laterWeek && holds > without && peak <= without && takesIn.get(hub) && msg('reason.helps'),
      overflowOf(effect),
    ]
    return listOf(parts, 'semicolons')
  }

  /** Week by week, until it stays the same. */
  function savingsOf(savings: readonly number[]): Message {
    const weeks = savings.map((saving) => {
      const sign = Math.abs(saving) < HALF_A_CENT ? 'none' : saving > 0 ? 'saves' : 'adds'
      return { sign, amount: sign === 'none' ? 0 : withoutNoise(Math.abs(saving)), currency }
    })
    const last = weeks.at(-1)!
    const changing = weeks.findLastIndex(
      ({ sign, amount }) => sign !== last.sign || cents(amount) !== cents(last.amount),
    )
    const steady = msg('reason.weekly-saving', last)
    if (changing < 0) return steady
    const first = weeks.slice(0, changing + 1).map((one, at) => msg('reason.saving-in-week', { ...one, week: at + 1 }))
    return msg('reason.changing-saving', { first: listOf(first), steady })
  }

  function payback({ cost, savings, repays_in_weeks: weeks, need, for_later }: MoveFigures, isLeg: boolean): Message {
    const costs = msg(trips ? 'trip-why.adds' : 'reason.costs', { isLeg, amount: withoutNoise(cost), currency })
    if (!savings) return costs
    if (for_later) return msg('reason.saves-later', { costs, amount: withoutNoise(for_later.saving), currency })
    if (weeks === 1)
      return msg('reason.repays-at-once', { costs, amount: withoutNoise(Math.max(0, savings[0])), currency })
    const values = { costs, saves: savingsOf(savings) }
    if (weeks) return msg('reason.repays', { ...values, weeks })
    return msg(need?.week === week ? 'reason.need-not-repay' : 'reason.never-repays', values)
  }

  /** The limits that call for the move. With none, the week in which it begins to save, if that is a later one. */
  function purpose(figures: MoveFigures): Message | false {
    const { need, other_needs = [], for_later } = figures
    if (for_later) {
      const between = range(weeksBetween(week, for_later.week)).map((ahead) => addWeeks(week, ahead + 1))
      const isCapped = between.some((later) => moveCapIn(settings, later) < Infinity)
      return msg(isCapped ? 'reason.made-for-peak' : 'reason.made-for-later', { week: for_later.week })
    }
    if (need) {
      const needs = [need, ...other_needs]
        .map((one) => describeNeed(one, nameOf(one.hub)))
        .reduce((first, next) => msg('reason.both-needs', { first, next }))
      return need.week === week
        ? msg('reason.needed', { needs })
        : msg('reason.needed-later', { week: need.week, needs })
    }
    const ahead = weeksMadeAhead(figures)
    return ahead > 0 && msg('reason.made-ahead', { week: addWeeks(week, ahead) })
  }

  function journey({ gains, via }: Undoing): Message | false {
    if (gains.size === 0) return msg('reason.circle')
    const ends = (sign: number): Message =>
      someOf([...gains].flatMap(([site, gain]) => (Math.sign(gain) === sign ? nameOf(site) : [])))
    return via.length > 0 && msg('reason.leg', { from: ends(-1), to: ends(1), via: someOf(via.map(nameOf)) })
  }

  return ({ move, undoing, figures }) => {
    const isLeg = undoing.via.length > 0
    const isNamed = isLeg || figures.hubs.length > 1
    const effects = (figures.later ?? figures).hubs
      .filter(({ hub }) => !closed.has(hub))
      .map((effect) => aboutHub(effect, isNamed, figures.later?.week))
    const money = payback(figures, isLeg)
    const main =
      effects.length === 1
        ? [msg('reason.effect-and-payback', { effect: effects[0], payback: money })]
        : [...effects.map((effect) => msg('reason.effect', { effect })), msg('reason.payback', { payback: money })]
    return sentences(
      move.edit && msg('reason.by-hand', { was: move.edit.was }),
      journey(undoing),
      purpose(figures),
      figures.hubs.length === 0 && !isLeg && msg('reason.no-hub'),
      ...main,
      !figures.savings && figures.need?.week !== week && msg('reason.unpriced'),
    )
  }
}

function overflowOf({ overflow_risk: risk, overflow_risk_without: without }: HubEffect): Message {
  if (without === undefined) return msg('reason.overflow', { isNone: risk === 0, risk })
  if (percent(without) === percent(risk)) return msg('reason.overflow-stays', { isNone: risk === 0, risk })
  return msg('reason.overflow-changes', { isFall: without > risk, without, risk })
}

/** So that an amount that is whole but for rounding error is shown without cents. */
function withoutNoise(amount: number): number {
  return Number(amount.toFixed(6))
}

// Two figures count as the same if they have the same digits at the precision in which a reason shows them.
const ROUNDED = [0, 1, 2].map(
  (decimals) => new Intl.NumberFormat('en', { minimumFractionDigits: decimals, maximumFractionDigits: decimals }),
)
const cents = (amount: number): string => ROUNDED[amount < 100 && !Number.isInteger(amount) ? 2 : 0].format(amount)
const percent = (risk: number): string => ROUNDED[risk !== 0 && risk < 0.0995 ? 1 : 0].format(100 * risk)

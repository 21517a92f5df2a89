/** What a country's public holidays, and the days beside them, have done to this network's demand. */
import { range, sum } from 'd3-array'
import { daysSinceMonday, type Day } from '../../model/calendar'
import { publicHolidays } from './holiday-calendar'
import { isKnown, knownMedian, robustDeviation } from './statistics'

export interface Holidays {
  /** The holidays that the history has, and that changed its demand. */
  readonly days: readonly Day[]
  /** Multiplies a hub's event factors, by day from `firstDay`. */
  applyTo(factors: Float64Array, firstDay: Day): void
}

type Past = readonly { readonly parcels: Float64Array; readonly factors: Float64Array }[]

/** A holiday, its eve or the day after. Effects are pooled by `kind`, and more strongly by `name`. */
interface MarkedDay {
  readonly day: Day
  readonly isHoliday: boolean
  readonly kind: string
  readonly name: string
}

/** Prior standard deviations: of a kind's factor around 1, and of one holiday's around its kind's. */
const PRIOR = { holiday: 0.4, beside: 0.08 }
const WEEKS_AROUND = [-3, -2, -1, 1, 2, 3]
/** The noise variance is estimated from so many ordinary days. */
const ORDINARY_DAYS = 112
const DEFAULT_DEVIATION = 0.15
/** A smaller effect is taken as none. */
const MIN_EFFECT = 0.03

/** `hubs` run from `firstDay`, and the holidays are known up to `end`. */
export function fitHolidays(country: string | undefined, hubs: Past, firstDay: Day, end: Day): Holidays {
  const marked = markedDays(country, firstDay, end)
  const ratioOn = (day: Day): number => ratioToUsual(hubs, day - firstDay, (other) => marked.has(firstDay + other))
  const lastDay = firstDay + hubs[0].parcels.length - 1
  const ordinary = range(marked.size > 0 ? ORDINARY_DAYS : 0).map((back) => lastDay - back)
  const residuals = Float64Array.from(ordinary, (day) => (marked.has(day) ? NaN : ratioOn(day) - 1))
  const noise = Math.max(0.01, robustDeviation(residuals) || DEFAULT_DEVIATION) ** 2
  const seen = [...marked.values()]
    .map((one) => ({ ...one, ratio: ratioOn(one.day) }))
    .filter(({ ratio }) => isKnown(ratio))
  const effects = new Map<Day, number>()
  for (const { day, isHoliday, kind, name } of marked.values()) {
    const prior = (isHoliday ? PRIOR.holiday : PRIOR.beside) ** 2
    const alike = seen.filter((one) => one.kind === kind)
    const ofKind = shrunk(alike, 1, (noise + prior / 2) / prior)
    const namesakes = alike.filter((one) => one.name === name)
    const effect = shrunk(namesakes, ofKind, (2 * noise) / prior)
    if (Math.abs(effect - 1) >= MIN_EFFECT) effects.set(day, effect)
  }
  return {
    days: seen.filter(({ day, isHoliday }) => isHoliday && effects.has(day)).map(({ day }) => day),
    applyTo(factors, from) {
      for (const [day, effect] of effects) {
        if (day >= from && day < from + factors.length) factors[day - from] = combined(factors[day - from], effect)
      }
    },
  }
}

/** The mean ratio, shrunk towards `prior` with the weight of so many days. */
function shrunk(days: readonly { ratio: number }[], prior: number, weight: number): number {
  return (sum(days, ({ ratio }) => ratio) + weight * prior) / (days.length + weight)
}

/** An event in the same direction as the holiday may have been entered for that holiday, so only the stronger counts. */
function combined(event: number, holiday: number): number {
  if (event < 1 && holiday < 1) return Math.min(event, holiday)
  return event > 1 && holiday > 1 ? Math.max(event, holiday) : event * holiday
}

function markedDays(country: string | undefined, firstDay: Day, end: Day): Map<Day, MarkedDay> {
  const holidays = publicHolidays(country, firstDay - 1, end)
  const marked = new Map<Day, MarkedDay>()
  // A day between two holidays counts as the day after, and a holiday as nothing else.
  for (const offset of [-1, 1, 0]) {
    for (const holiday of holidays) {
      const day = holiday.day + offset
      const kind = `${offset}, ${daysSinceMonday(day) < 5 ? 'weekday' : 'weekend'}`
      marked.set(day, { day, isHoliday: offset === 0, kind, name: holiday.name })
    }
  }
  return marked
}

/** What the network held on a day, over what it held on that weekday in the weeks around. NaN if either is unknown. */
function ratioToUsual(hubs: Past, day: number, isMarked: (day: number) => boolean): number {
  const ratios = Float64Array.from(WEEKS_AROUND, (weeks) => {
    const other = day + 7 * weeks
    if (isMarked(other)) return NaN
    let [observed, usual] = [0, 0]
    for (const { parcels, factors } of hubs) {
      const [own, others] = [parcels[day] / factors[day], parcels[other] / factors[other]]
      if (isKnown(own + others)) [observed, usual] = [observed + own, usual + others]
    }
    return usual > 0 ? observed / usual : NaN
  })
  return knownMedian(ratios)
}

/** Whether the day on which a history begins, ends or breaks off is only a part of a day. */
import { sort, sum } from 'd3-array'
import type { Day } from '../../model/calendar'
import { median, share } from '../../model/statistics'
import { MIN_ARRIVALS_EXPECTED, shortfall, type DailyArrivals } from './daily-arrivals'

/** The end of a day that may have been cut off. */
export type DayEnd = 'morning' | 'evening'

/** With fewer days beside it, nothing shows what a whole day is like. */
const MIN_DAYS = 3
const NEARBY_DAYS = 28
/** The same weekday's hours are used if they hold this many arrivals, and otherwise those of all nearby days. */
const MIN_WEEKDAY_ARRIVALS = 30
/** A day is cut if the hours without rows usually bring more than one of these shares, and that many parcels. */
const CUTS = [
  { share: 0.5, parcels: 0 },
  { share: 0.15, parcels: 4 },
  { share: 0.05, parcels: 20 },
]
/** Whatever its hours, a day is cut if it has less than this share of its parcels, by more than days usually vary. */
const TOO_FEW = { share: 0.75, shortfall: 3.5, shortfallOfTotals: 2 }
/** Daily totals may lack only their last hours. In a busy network, even that stands out. */
const SLIGHTLY_FEW = { share: 0.92, shortfall: 4.5 }
/** The median of a squared standard normal variable. */
const MEDIAN_CHI_SQUARED = 0.455

/** With `needsProof`, for a day that another export follows at once, its parcels must be implausibly few as well. */
export function isPartOfDay(arrivals: DailyArrivals, day: Day, end: DayEnd, needsProof: boolean): boolean {
  const arrived = arrivals.on(day)
  const inner =
    end === 'evening'
      ? arrivals.days.filter((other) => other < day).reverse()
      : arrivals.days.filter((other) => other > day)
  if (arrived === 0 || inner.length < MIN_DAYS) return false
  const nearby = inner.slice(0, NEARBY_DAYS)
  const usual = arrivals.usualOn(day)
  const expected = usual === undefined ? arrivals.medianDay() : usual * levelOn(arrivals, nearby.slice(0, 7))
  if (needsProof && shortfall(arrived, expected) < MIN_ARRIVALS_EXPECTED) return false
  // A daily total has no hours to give it away, so less must do.
  const isTotal = arrivals.byMinuteOn(day)[0] === arrived
  const isUnder = (part: number, least: number): boolean =>
    arrived < part * expected && shortfall(arrived, expected) >= least * dispersionOn(arrivals, nearby)
  const isTooFew =
    usual !== undefined &&
    (isUnder(TOO_FEW.share, isTotal ? TOO_FEW.shortfallOfTotals : TOO_FEW.shortfall) ||
      (isTotal && isUnder(SLIGHTLY_FEW.share, SLIGHTLY_FEW.shortfall)))
  // Where the next export follows, a quiet day is as likely as a cut one, and only its hours can tell.
  if (isTooFew && !needsProof) return true
  const missing = shareOfHoursWithoutRows(arrivals, day, end, nearby)
  // A van may bring a whole day's parcels early.
  const isAsUsual = arrived >= (expected >= MIN_ARRIVALS_EXPECTED ? expected * (1 - missing / 2) : expected + 2)
  return !isAsUsual && CUTS.some(({ share, parcels }) => missing > share && missing * expected >= parcels)
}

/** How busy these days were, against their weekdays in other weeks. The highest and the lowest may be freaks. */
function levelOn(arrivals: DailyArrivals, days: readonly Day[]): number {
  const compared = sort(
    days.filter((day) => arrivals.usualOn(day)),
    (day) => arrivals.on(day) / arrivals.usualOn(day)!,
  )
  const trimmed = Math.floor(compared.length / 3)
  const middle = compared.slice(trimmed, compared.length - trimmed)
  if (sum(compared, (day) => arrivals.usualOn(day)) < 5 * MIN_ARRIVALS_EXPECTED) return 1
  return sum(middle, (day) => arrivals.on(day)) / sum(middle, (day) => arrivals.usualOn(day))
}

/** Variance ÷ mean of a day's arrivals, and at least that of a Poisson count. */
function dispersionOn(arrivals: DailyArrivals, days: readonly Day[]): number {
  const squares = days.flatMap((day) => {
    const usual = arrivals.usualOn(day)
    return usual ? (arrivals.on(day) - usual) ** 2 / usual : []
  })
  return Math.max(1, median(squares) / MEDIAN_CHI_SQUARED)
}

/** Of a usual day's arrivals, those that come after this day's last, or before its first. */
function shareOfHoursWithoutRows(arrivals: DailyArrivals, day: Day, end: DayEnd, nearby: readonly Day[]): number {
  const own = arrivals.byMinuteOn(day)
  const [first, last] = [own.findIndex((count) => count > 0), own.findLastIndex((count) => count > 0)]
  // Daily totals stand at midnight, and say nothing of hours.
  if (last === 0 && own[0] >= MIN_ARRIVALS_EXPECTED) return 0
  const like = arrivals.daysLike(day)
  const days = sum(like, (other) => arrivals.on(other)) >= MIN_WEEKDAY_ARRIVALS ? like : nearby
  const timed = days.map((other) => arrivals.byMinuteOn(other)).filter((minutes) => sum(minutes) > minutes[0])
  // One freak count must not pass for the usual hours.
  const most = 2 * median(timed.map((minutes) => sum(minutes)))
  const weightOf = (minutes: Float64Array): number => Math.min(1, most / sum(minutes))
  const outside = sum(
    timed,
    (minutes) => weightOf(minutes) * sum(end === 'evening' ? minutes.subarray(last + 1) : minutes.subarray(0, first)),
  )
  return share(
    outside,
    sum(timed, (minutes) => weightOf(minutes) * sum(minutes)),
  )
}

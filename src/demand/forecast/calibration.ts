/** Gives the forecast the shape of its own past errors, so that a line said to hold 95% of days has done so. */
import { normalShareBelow, scoresOf } from './distributions'
import type { PastErrors } from './past-errors'
import { clamp, range } from './statistics'

/** For each of `KNOTS`, the model's score that past days stayed under as often as a normal score stays under the knot. */
export type Calibration = readonly number[]

/** By entry of the past errors: the span of scores that gives what came. A whole count has one, and an amount a point. */
export interface ErrorScores {
  readonly lowest: Float64Array
  readonly highest: Float64Array
}

/** The knots above 0 depend on how many days fell short, but not on how far, so no fall widens the upper tail. */
const KNOTS = [-2, -1, 0, 0.8, 1.6, 2.3, 2.9]
const GRID = { from: -6, to: 7, step: 0.125 }
/** Between two knots, the model's own shape is worth so many independent days that lie beyond the outer one. */
const PRIOR_DAYS = 3
/** Hubs share their days' luck, so however many there are, a day counts as at most so many independent ones. */
const MAX_HUBS_APART = 5
const SLOPES = { least: 0.1, most: 3 }

export function scoreErrors(errors: PastErrors, variances: Float64Array, isWhole: readonly boolean[]): ErrorScores {
  const { count, hub, came, mean } = errors
  const [lowest, highest] = [new Float64Array(count), new Float64Array(count)]
  for (let at = 0; at < count; at++) {
    const [low, high] = scoresOf(came[at], mean[at], variances[at], isWhole[hub[at]])
    lowest[at] = clamp(low, GRID.from, GRID.to)
    highest[at] = clamp(high, GRID.from, GRID.to)
  }
  return { lowest, highest }
}

export function calibrate(errors: PastErrors, scores: ErrorScores): Calibration {
  const days = independentDays(errors)
  if (days === 0) return KNOTS
  const shares = sharesBelow(errors, scores)
  const found = KNOTS.map((knot) => {
    const share = normalShareBelow(knot)
    const above = Math.max(
      1,
      shares.findIndex((below) => below >= share),
    )
    return GRID.from + GRID.step * (above - (shares[above] - share) / (shares[above] - shares[above - 1]))
  })
  const middle = KNOTS.indexOf(0)
  // Errors are measured from their median: a past bias is the levels' to mend, and last season's would mislead.
  const calibration = KNOTS.map(() => 0)
  for (const side of [-1, 1]) {
    // Where the days run out, the slope goes on as it was.
    let slope = 1
    for (let at = middle + side; at >= 0 && at < KNOTS.length; at += side) {
      const width = KNOTS[at] - KNOTS[at - side]
      const seen = clamp((found[at] - found[middle] - calibration[at - side]) / width, SLOPES.least, SLOPES.most)
      const beyond = days * normalShareBelow(-Math.abs(KNOTS[at]))
      slope += (beyond / (beyond + PRIOR_DAYS)) * (seen - slope)
      calibration[at] = calibration[at - side] + slope * width
    }
  }
  return calibration
}

/** The model's score for a standard normal one. */
export function calibrated(calibration: Calibration, score: number): number {
  return interpolate(KNOTS, calibration, score)
}

export function uncalibrated(calibration: Calibration, score: number): number {
  return interpolate(calibration, KNOTS, score)
}

/** By straight lines, which go on past both ends. */
function interpolate(from: readonly number[], to: readonly number[], value: number): number {
  let at = 1
  while (at < from.length - 1 && from[at] < value) at++
  return to[at] + ((value - from[at]) * (to[at] - to[at - 1])) / (from[at] - from[at - 1])
}

/** The weighted share of errors under each score of the grid. A count is spread over its span as the model would. */
function sharesBelow({ count, weight }: PastErrors, { lowest, highest }: ErrorScores): Float64Array {
  const size = (GRID.to - GRID.from) / GRID.step + 2
  const normal = range(size).map((step) => normalShareBelow(GRID.from + step * GRID.step))
  const [partly, wholly] = [new Float64Array(size), new Float64Array(size)]
  const stepAbove = (score: number): number => Math.floor((score - GRID.from) / GRID.step) + 1
  let total = 0
  for (let at = 0; at < count; at++) {
    const end = stepAbove(highest[at])
    const low = normalShareBelow(lowest[at])
    const density = weight[at] / (normalShareBelow(highest[at]) - low + 1e-15)
    for (let step = stepAbove(lowest[at]); step < end; step++) partly[step] += density * (normal[step] - low)
    wholly[end] += weight[at]
    total += weight[at]
  }
  let below = 0
  return partly.map((part, step) => ((below += wholly[step]) + part) / total)
}

function independentDays({ count, days, day, ahead, weight }: PastErrors): number {
  const hubs = new Float64Array(days)
  for (let at = 0; at < count; at++) if (ahead[at] === 1) hubs[day[at]] += weight[at]
  return hubs.reduce((total, weight) => total + weight / (1 + weight / MAX_HUBS_APART), 0)
}

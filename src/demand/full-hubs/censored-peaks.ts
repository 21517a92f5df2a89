/**
 * What the peaks of full days would have been, by censored (Tobit) regression of y = √(parcels + 3/8):
 *
 *     y ~ Normal(level of the week + effect of the weekday, σ²)
 *
 * A full day says only that y was at least its ceiling. The levels are kernel-smoothed, and fitted by local scoring.
 */
import { range } from 'd3-array'
import { normalCdf, normalQuantile } from '../forecast/distributions'
import type { Random } from '../forecast/random'

/** Each week of distance multiplies a day's weight in a level by this. */
const KERNEL_DECAY = 0.85
/** Where every day was full only this prior bounds the level: it lies around the peaks, give or take this share of y. */
const LEVEL_DEVIATION = 0.25
const WEEKDAY_DEVIATION = 0.5
/** The prior on σ² is that of counts with the variance μ + quadratic·μ², and has the weight of so many days. */
const PRIOR = { quadratic: 0.01, days: 10 }
const ROUNDS = 20
/** Beyond this many deviations the normal tail is too thin to compute with. */
const MAX_SCORE = 4

const anscombe = (parcels: number): number => Math.sqrt(parcels + 3 / 8)

interface Observation {
  readonly day: number
  readonly week: number
  readonly weekday: number
  readonly y: number
  readonly isFull: boolean
}

/** `parcels` are by day from a Monday, and `factors` those of events. Full days get a draw from above their ceiling. */
export function uncensoredPeaks(
  { parcels, factors, ceilings }: Record<'parcels' | 'factors' | 'ceilings', Float64Array>,
  randomOn: (day: number) => Random,
): Float64Array {
  const observations = range(parcels.length)
    .filter((day) => parcels[day] > 0 && factors[day] > 0)
    .map((day): Observation => {
      const isFull = ceilings[day] > 0
      // A count of c or more is a continuous amount above c − ½.
      const y = anscombe(Math.max(0, parcels[day] - (isFull ? 0.5 : 0)) / factors[day])
      return { day, week: Math.floor(day / 7), weekday: day % 7, y, isFull }
    })
  const { meanOf, deviationOf } = fit(observations, parcels.length / 7)
  const peaks = parcels.slice()
  for (const one of observations.filter(({ isFull }) => isFull)) {
    const deviation = deviationOf(one)
    const bound = Math.min(MAX_SCORE, (one.y - meanOf(one)) / deviation)
    const score = -normalQuantile(normalCdf(-bound) * randomOn(one.day).uniform())
    const drawn = factors[one.day] * ((meanOf(one) + deviation * score) ** 2 - 3 / 8)
    peaks[one.day] += Math.max(0, Math.round(drawn - parcels[one.day]))
  }
  return peaks
}

function fit(
  observations: readonly Observation[],
  weeks: number,
): Record<'meanOf' | 'deviationOf', (one: Observation) => number> {
  const smoothed = (valueOf: (one: Observation, at: number) => number): Float64Array => {
    const sums = new Float64Array(weeks)
    observations.forEach((one, at) => (sums[one.week] += valueOf(one, at)))
    return kernelSums(sums)
  }
  const counts = smoothed(() => 1)
  const centres = smoothed(({ y }) => y).map((total, week) => total / counts[week])
  const meanSquare = observations.reduce((total, { y }) => total + y * y, 0) / observations.length
  const priorVariance = (1 + PRIOR.quadratic * meanSquare) / 4
  let [levels, deviation] = [centres, Math.sqrt(priorVariance)]
  const levelVariances = new Float64Array(weeks)
  const weekdays = new Float64Array(7)
  const meanOf = ({ week, weekday }: Observation): number => levels[week] + weekdays[weekday]
  for (let round = 0; round < ROUNDS; round++) {
    const terms = observations.map((one) => likelihoodTerms(one, meanOf(one), deviation))
    const precisions = smoothed((_, at) => terms[at].curvature)
    const pulls = smoothed(({ week }, at) => terms[at].curvature * levels[week] + terms[at].slope)
    levels = centres.map((centre, week) => {
      const prior = 1 / (LEVEL_DEVIATION * centre) ** 2
      levelVariances[week] = 1 / (precisions[week] + prior)
      return (pulls[week] + prior * centre) / (precisions[week] + prior)
    })
    const slopes = weekdays.map((effect) => -effect / WEEKDAY_DEVIATION ** 2)
    const curvatures = weekdays.map(() => 1 / WEEKDAY_DEVIATION ** 2)
    let squares = PRIOR.days * priorVariance
    for (const one of observations) {
      const { slope, curvature, square } = likelihoodTerms(one, meanOf(one), deviation)
      slopes[one.weekday] += slope
      curvatures[one.weekday] += curvature
      squares += square
    }
    weekdays.forEach((_, weekday) => (weekdays[weekday] += slopes[weekday] / curvatures[weekday]))
    deviation = Math.sqrt(squares / (observations.length + PRIOR.days))
  }
  // Where nearly every day was full the level itself is uncertain, and the forecast must be as wide as that.
  return { meanOf, deviationOf: ({ week }) => Math.sqrt(deviation ** 2 + levelVariances[week]) }
}

/** The log likelihood's slope and negative curvature in the mean, and the expected square of the error. */
function likelihoodTerms(
  { y, isFull }: Observation,
  mean: number,
  deviation: number,
): Record<'slope' | 'curvature' | 'square', number> {
  const variance = deviation * deviation
  if (!isFull) return { slope: (y - mean) / variance, curvature: 1 / variance, square: (y - mean) ** 2 }
  const bound = Math.min(MAX_SCORE, (y - mean) / deviation)
  // The inverse Mills ratio: the mean of a standard normal above the bound.
  const mills = Math.exp(-(bound * bound) / 2) / Math.sqrt(2 * Math.PI) / normalCdf(-bound)
  return {
    slope: mills / deviation,
    curvature: (mills * (mills - bound)) / variance,
    square: variance * (1 + bound * mills),
  }
}

/** By week: the sum over all weeks of their value × decay^distance. */
export function kernelSums(byWeek: Float64Array, decay = KERNEL_DECAY): Float64Array {
  let carried = 0
  const sums = byWeek.map((value) => (carried = value + decay * carried))
  carried = 0
  for (let week = byWeek.length - 1; week >= 0; week--) {
    sums[week] += decay * carried
    carried = byWeek[week] + decay * carried
  }
  return sums
}

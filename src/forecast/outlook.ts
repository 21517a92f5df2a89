/** From weekly levels to their outlook, by weighing many accounts of how they behave against what they did. */
import { sum } from '../model/statistics'
import { BREAK, LevelFilter, type LevelSeries, type Temper } from './level-filter'
import { isKnown, range } from './statistics'
import { WEEKS_PER_YEAR, type YearlySeason } from './yearly-season'

/** A level in each week to be forecast. Variances are of its logarithm. */
export interface Outlook {
  readonly means: readonly number[]
  /** Of the error that a week shares with all later ones. It never falls. */
  readonly lasting: readonly number[]
  /** Of the error that is the week's own. */
  readonly passing: readonly number[]
  /** How often a week breaks with the past. */
  readonly breakChance: number
}

/** The weeks to be forecast, counted from a series' first. */
export interface Horizon {
  readonly first: number
  readonly weeks: number
}

const WANDERS = [0.0001, 0.001, 0.006, 0.03]
const FLUTTERS = [0.0003, 0.003, 0.015, 0.07]
/** Before any evidence, for each of those. */
const BELIEF = [0.3, 0.35, 0.25, 0.1]
const FOLLOWED_WEEKS = 78
/** Further ahead, each week keeps this much of the trend and of the wandering: neither goes on for ever. */
const KEPT = { growth: 0.95, wander: 0.96 }
const MOST_VARIANCE = 1
/** Weeks of evidence that the common rate of breaks is worth. */
const BREAK_WEEKS = 50

/** Undefined for a series with no reading. Series forecast together lend each other evidence about their tempers. */
export function outlooks(
  all: readonly { series: LevelSeries; season: YearlySeason }[],
  horizon: Horizon,
): (Outlook | undefined)[] {
  const { tempers, beliefs } = candidates(all[0].series.values.length > WEEKS_PER_YEAR)
  const banks = all.map(({ series, season }) => follow(series, season, tempers))
  const likelihoods = banks.map((bank = []) => {
    const best = Math.max(...bank.map(({ fit }) => fit))
    return bank.map(({ fit }) => Math.exp(fit - best))
  })
  const common = commonBeliefs(likelihoods, beliefs)
  const weights = likelihoods.map((likelihood) => posterior(likelihood, common))
  const breaks = banks.map((bank = [], index) => sum(bank.map((filter, at) => weights[index][at] * filter.breaks)))
  const readings = banks.map((bank) => bank?.[0].readings ?? 0)
  const breakChance = (sum(breaks) + BREAK.chance * BREAK_WEEKS) / (sum(readings) + BREAK_WEEKS)
  return banks.map(
    (bank, index) =>
      bank && {
        ...project(bank, weights[index], all[index].season, all[index].series.values.length, horizon),
        breakChance: (breaks[index] + breakChance * BREAK_WEEKS) / (readings[index] + BREAK_WEEKS),
      },
  )
}

/** A filter for each temper, run through the series without its yearly spikes. */
function follow(series: LevelSeries, season: YearlySeason, tempers: readonly Temper[]): LevelFilter[] | undefined {
  const last = series.values.findLastIndex(isKnown)
  if (last < 0) return undefined
  const bank = tempers.map((temper) => new LevelFilter(temper))
  for (let week = Math.max(0, last + 1 - FOLLOWED_WEEKS); week < series.values.length; week++) {
    const spike = Math.exp(season.spike[week])
    const value = series.values[week] / spike
    const lumps = series.lumps[week] / spike
    const swings = series.swings[week] + season.doubt[week]
    for (const filter of bank) filter.step(value, lumps, swings, season.drift[week])
  }
  return bank
}

function candidates(mayHaveSeason: boolean): { tempers: Temper[]; beliefs: number[] } {
  const tempers: Temper[] = []
  const beliefs: number[] = []
  for (const hasSeason of mayHaveSeason ? [false, true] : [false]) {
    for (const hasTrend of [false, true]) {
      WANDERS.forEach((wander, a) =>
        FLUTTERS.forEach((flutter, b) => {
          tempers.push({ wander, flutter, hasTrend, hasSeason })
          beliefs.push(BELIEF[a] * BELIEF[b] * (hasTrend ? 1 : 2) * (hasSeason ? 1 : 2))
        }),
      )
    }
  }
  return { tempers, beliefs: beliefs.map((belief) => belief / sum(beliefs)) }
}

function posterior(likelihood: readonly number[], beliefs: readonly number[]): number[] {
  const weights = likelihood.map((value, at) => value * beliefs[at])
  const total = sum(weights)
  return weights.map((weight) => weight / total)
}

/** How common each temper is among the series, by expectation and maximisation. First beliefs count as two series. */
function commonBeliefs(likelihoods: readonly (readonly number[])[], first: readonly number[]): readonly number[] {
  let beliefs = first
  for (let round = 0; round < 40 && likelihoods.length > 1; round++) {
    const counts = first.map((belief) => 2 * belief)
    for (const likelihood of likelihoods) {
      let total = 0
      for (let at = 0; at < likelihood.length; at++) total += likelihood[at] * beliefs[at]
      for (let at = 0; at < likelihood.length; at++) counts[at] += (likelihood[at] * beliefs[at]) / total
    }
    beliefs = counts
  }
  return beliefs
}

/** Carries each filter forward, and mixes them. Where they disagree, the outlook is less certain. */
function project(
  bank: readonly LevelFilter[],
  weights: readonly number[],
  season: YearlySeason,
  knownWeeks: number,
  horizon: Horizon,
): Omit<Outlook, 'breakChance'> {
  const flutter = sum(bank.map(({ temper }, at) => weights[at] * temper.flutter))
  const outlook = { means: [] as number[], lasting: [] as number[], passing: [] as number[] }
  for (const week of range(horizon.weeks).map((ahead) => horizon.first + ahead)) {
    const steps = week - knownWeeks + 1
    const grown = (1 - KEPT.growth ** steps) / (1 - KEPT.growth)
    const wandered = (1 - KEPT.wander ** steps) / (1 - KEPT.wander)
    const drift = sum(season.drift.subarray(knownWeeks, week + 1))
    let [mean, square] = [0, 0]
    bank.forEach(({ level, growth, levelVariance, covariance, growthVariance, temper }, at) => {
      const value = level * Math.exp(grown * growth + (temper.hasSeason ? drift : 0))
      const variance = levelVariance + 2 * grown * covariance + grown ** 2 * growthVariance + wandered * temper.wander
      mean += weights[at] * value
      square += weights[at] * value * value * (1 + variance)
    })
    outlook.means.push(mean * Math.exp(season.spike[week]))
    outlook.lasting.push(Math.min(MOST_VARIANCE, Math.max(outlook.lasting.at(-1) ?? 0, Math.log(square / mean ** 2))))
    outlook.passing.push(Math.min(MOST_VARIANCE, flutter + season.doubt[week]))
  }
  return outlook
}

/** Follows a weekly level with a Kalman filter. Variances are relative: 0.01 is a deviation of 10%. */
import { clamp, isKnown } from './statistics'

/** A level's readings, a week each. A reading's relative variance, at a true level m, is lumps/m + swings. */
export interface LevelSeries {
  /** NaN for none. */
  readonly values: Float64Array
  readonly lumps: Float64Array
  readonly swings: Float64Array
}

/** One account of how a level behaves. */
export interface Temper {
  /** The variance of each week's lasting change. */
  readonly wander: number
  /** The variance of each week's passing change. */
  readonly flutter: number
  readonly hasTrend: boolean
  /** Whether it rises and falls as it did at this time in earlier years. */
  readonly hasSeason: boolean
}

/** A week may also break with the past: for good (a new client) or for once (a strike), as likely as each other. */
export const BREAK = { chance: 0.02, variance: 0.25 }

const GROWTH = { firstVariance: 0.025 ** 2, wander: 0.003 ** 2, kept: 0.99, most: 0.15 }
/** What each week leaves of the weight of earlier evidence about the temper. */
const MEMORY = 0.98

export class LevelFilter {
  level = NaN
  /** Per week, as a logarithm. */
  growth = 0
  levelVariance = 0
  covariance = 0
  growthVariance = 0
  /** The log likelihood of the readings, with older ones fading. */
  fit = 0
  /** How many weeks were breaks, and how many could have been. */
  breaks = 0
  readings = 0

  constructor(readonly temper: Temper) {}

  /** Moves on by a week, with its reading or NaN. `drift` is the yearly season's change into it, as a logarithm. */
  step(value: number, lumps: number, swings: number, drift: number): void {
    const hasBegun = isKnown(this.level)
    if (hasBegun) this.advance(drift)
    if (!isKnown(value)) return
    if (hasBegun) this.read(value, lumps, swings + this.temper.flutter)
    else this.begin(value, lumps, swings + this.temper.flutter)
  }

  private begin(value: number, lumps: number, swings: number): void {
    this.level = Math.max(value, lumps / 2, 1e-9)
    this.levelVariance = lumps / this.level + swings
    this.growthVariance = this.temper.hasTrend ? GROWTH.firstVariance : 0
  }

  private advance(drift: number): void {
    const { wander, hasTrend, hasSeason } = this.temper
    if (hasTrend || hasSeason) this.level *= Math.exp(this.growth + (hasSeason ? drift : 0))
    this.levelVariance = Math.min(2, this.levelVariance + 2 * this.covariance + this.growthVariance + wander)
    if (!hasTrend) return
    this.growth *= GROWTH.kept
    this.covariance = GROWTH.kept * (this.covariance + this.growthVariance)
    this.growthVariance = GROWTH.kept ** 2 * this.growthVariance + GROWTH.wander
  }

  private read(value: number, lumps: number, swings: number): void {
    const { level, levelVariance } = this
    const variance = levelVariance + lumps / level + swings
    const broken = this.weigh(value, variance, (3 / 8) * lumps)
    // The usual step, mixed with the far longer one that a lasting break calls for.
    const surprise = value - level
    const gain = levelVariance / variance
    const longGain = (levelVariance + 4 * BREAK.variance) / (variance + 4 * BREAK.variance)
    const onceGain = levelVariance / (variance + 4 * BREAK.variance)
    const mixed = (1 - broken) * gain + (broken * (longGain + onceGain)) / 2
    this.level = Math.max(level + mixed * surprise, 1e-9)
    const doubt =
      ((1 - broken) * gain ** 2 + (broken * (longGain ** 2 + onceGain ** 2)) / 2 - mixed ** 2) * surprise ** 2
    // A count tells more the larger it is, so its precision is judged at the new level.
    const noise = lumps / this.level + swings
    const settled = (levelVariance * noise) / (levelVariance + noise)
    this.levelVariance = settled + (broken * Math.max(0, noise * longGain - settled)) / 2 + doubt / this.level ** 2

    const growthGain = ((1 - broken) * this.covariance) / variance
    this.growth = clamp(this.growth + (growthGain * surprise) / level, -GROWTH.most, GROWTH.most)
    this.growthVariance = Math.max(0, this.growthVariance - growthGain * this.covariance)
    this.covariance *= (1 - broken) * (1 - gain)
  }

  /** Adds a reading to the fit, and returns the chance that it is a break. Square roots make small counts near normal. */
  private weigh(value: number, variance: number, padding: number): number {
    const { level } = this
    const perRelative = (level * level) / (4 * (level + padding))
    const square = (Math.sqrt(value + padding) - Math.sqrt(level + padding)) ** 2
    const narrow = variance * perRelative
    const wide = narrow + BREAK.variance * perRelative
    const ordinary = ((1 - BREAK.chance) * Math.exp(-square / (2 * narrow))) / Math.sqrt(2 * Math.PI * narrow)
    // Student's t with 3 degrees of freedom, so that no break is too large to believe.
    const broken = (BREAK.chance * 0.3676) / Math.sqrt(wide) / (1 + square / (3 * wide)) ** 2
    const chance = broken / (ordinary + broken)
    this.fit = MEMORY * this.fit + Math.log(ordinary + broken)
    this.breaks += chance
    this.readings++
    return chance
  }
}

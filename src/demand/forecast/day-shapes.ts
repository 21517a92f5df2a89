/** Spreads drawn daily peaks over the day's periods, in the shape of real recent days. */
import { range } from 'd3-array'
import { dateOf, type Day } from '../../model/calendar'
import type { DemandHistory } from '../history/demand-history'
import { emptyScenarioWeek, type BufferKind, type ScenarioWeek } from '../../model/scenarios'
import type { DemandModel } from './demand-model'
import type { DrawnWeek } from './draw-peaks'
import { Random } from './random'
import { realDays, type Shape } from './real-days'

/** A hub with fewer days of parcels falls back on its cell's shapes. */
const MIN_SHAPES = 7
/** A real day is scaled by up to this factor. Beyond that, `TRIES` others are drawn in search of a closer one. */
const MAX_STRETCH = 2
const TRIES = 3
const MM3_PER_M3 = 1e9

/**
 * All hubs take their shapes from one day where they can, so neighbours' busy hours coincide as they really do, and
 * parcels that stay carry over from hour to hour. Otherwise a hub takes another of its own days, or one of its cell's.
 */
export class DayShapes {
  private readonly elasticity: number
  /** The periods that can have demand, in hours since Monday 00:00. */
  readonly periodStarts: number[]
  private readonly weekdays: {
    readonly periods: number[]
    /** For each real day, each hub's shape, if it had parcels. */
    readonly days: (Shape | undefined)[][]
    /** For each hub, the shapes to fall back on. */
    readonly others: Shape[][]
  }[]

  constructor(
    private readonly model: DemandModel,
    history: DemandHistory,
  ) {
    const { network, peaks, hubs } = model
    const { days, elasticity } = realDays(history, peaks, network.settings.parcel_m3)
    this.elasticity = elasticity
    const source = hubs.map((own, hub) => own?.borrowedFrom ?? hub)
    const hasOwnShapes = source.map((hub) => days.filter(({ shapes }) => shapes[hub]).length >= MIN_SHAPES)
    this.weekdays = range(7).map((weekday) => {
      const alike = days.filter((day) => day.weekday === weekday)
      const shapes = (alike.length > 0 ? alike : days).map((day) => day.shapes)
      const of = (members: readonly number[]): Shape[] =>
        members.flatMap((hub) => shapes.flatMap((day) => day[hub] ?? []))
      const all = of(range(hubs.length))
      const others: Shape[][] = []
      for (const cell of network.cells) {
        const ofCell = of(cell.hubs)
        for (const hub of cell.hubs) {
          others[hub] = [hasOwnShapes[hub] ? of([source[hub]]) : [], ofCell].find(({ length }) => length > 0) ?? all
        }
      }
      const isWorked = hubs.some((own) => own && own.profile[weekday] > 0)
      const isUsed = (period: number): boolean =>
        isWorked && all.some(({ perParcel }) => perParcel[3 * period] + perParcel[3 * period + 1] > 0)
      const periods = range(24 / history.periodHours).filter(isUsed)
      return { periods, others, days: shapes.map((day) => source.map((hub) => day[hub])) }
    })
    this.periodStarts = this.weekdays.flatMap(({ periods }, weekday) =>
      periods.map((period) => 24 * weekday + period * history.periodHours),
    )
  }

  /** Each hub's busiest period of each day holds exactly the peak that was drawn. */
  fill(monday: Day, { peaks, means, flatness }: DrawnWeek, seed: number, memory?: BufferKind): ScenarioWeek {
    const hubCount = this.model.hubs.length
    const scenarios = peaks.length / 7 / hubCount
    const week = emptyScenarioWeek(dateOf(monday), this.periodStarts, scenarios, hubCount, memory)
    const parcelMm3 = Math.round(this.model.network.settings.parcel_m3 * MM3_PER_M3)
    let slot = 0
    for (let scenario = 0; scenario < scenarios; scenario++) {
      const random = new Random(seed, monday, scenario, 1)
      this.weekdays.forEach(({ periods, days, others }, weekday) => {
        const shared = random.pick(days)
        for (let hub = 0; hub < hubCount; hub++) {
          const drawn = (scenario * 7 + weekday) * hubCount + hub
          const peak = peaks[drawn]
          if (peak === 0) continue
          const { perParcel, variation, order } = closestShape(peak, shared[hub], others[hub], random)
          const ofOthers = this.elasticity < 1 ? (peak / means[weekday * hubCount + hub]) ** (this.elasticity - 1) : 1
          // One draw rounds the whole day, without bias, so that equal periods stay equal.
          const dither = random.between(1e-3, 1 - 1e-3)
          const isWhole = Number.isInteger(peak)
          for (let index = 0, at = slot * hubCount + hub; index < periods.length; index++, at += hubCount) {
            const first = 3 * periods[index]
            const factor = ofOthers * (1 + flatness[drawn] * variation[periods[index]])
            const scale = periods[index] === order[0] ? peak : peak * Math.min(factor, 1 / perParcel[first])
            const parcels = scale * perParcel[first]
            const pickups = Math.floor(scale * perParcel[first + 2] + dither)
            week.volumeM3[at] = Math.round((isWhole ? Math.floor(parcels + dither) : parcels) * parcelMm3) / MM3_PER_M3
            week.pickups[at] = pickups
            week.deliveries[at] = Math.floor(scale * perParcel[first + 1] + dither) - pickups
          }
        }
        slot += periods.length
      })
    }
    return week
  }
}

function closestShape(peak: number, shared: Shape | undefined, others: readonly Shape[], random: Random): Shape {
  const stretch = (shape: Shape): number => Math.max(peak / shape.peak, shape.peak / peak)
  let best = shared ?? random.pick(others)
  for (let tries = 0; tries < TRIES && stretch(best) > MAX_STRETCH; tries++) {
    const other = random.pick(others)
    if (stretch(other) < stretch(best)) best = other
  }
  return best
}

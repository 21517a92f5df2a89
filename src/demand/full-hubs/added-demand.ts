/** Puts the parcels that a hub turned away back on the history's grid, as if they had found room. */
import { group, sum } from 'd3-array'
import { MINUTES_PER_DAY, type Day, type Minute } from '../../model/calendar'
import { STILL_INSIDE } from '../../model/history-blocks'
import type { Random } from '../forecast/random'
import type { DemandHistory, HeldParcel } from '../history/demand-history'

/** One hub's part of a history, to be added to in place. Periods count from the history's first. */
export class AddedDemand {
  readonly periodMinutes: number
  readonly periodsPerDay: number
  private readonly start: Minute

  constructor(
    private readonly history: DemandHistory,
    private readonly hub: number,
    private readonly parcelM3: number,
  ) {
    this.periodMinutes = 60 * history.periodHours
    this.periodsPerDay = 24 / history.periodHours
    this.start = history.firstDay * MINUTES_PER_DAY
  }

  startOf(period: number): Minute {
    return this.start + period * this.periodMinutes
  }

  /** Each parcel has the size and the stay of one that really came at that hour of day. */
  addArrivals(minutes: readonly Minute[], real: readonly HeldParcel[], random: Random): void {
    const hourOf = (minute: Minute): number => Math.floor(minute / 60) % 24
    const ended = real.filter(({ left }) => left !== STILL_INSIDE)
    const alike = group(ended, ({ time }) => hourOf(time))
    const added = minutes.map((time): HeldParcel => {
      const model = random.pick(alike.get(hourOf(time)) ?? (ended.length > 0 ? ended : real))
      return { time, left: time + model.left - model.time, volumeM3: model.volumeM3 }
    })
    for (const { time } of added)
      this.history.deliveries[this.at(Math.floor((time - this.start) / this.periodMinutes))]++
    const [before, after] = [this.peaksOf(real), this.peaksOf([...real, ...added])]
    after.forEach((m3, period) => this.addVolume(period, m3 - before[period]))
  }

  /** For a history with no times of leaving: each parcel is held for as many periods as the hub's are on average. */
  addCounts(byPeriod: readonly number[]): void {
    const { volumeM3, pickups, deliveries } = this.history
    const held = sum(byPeriod, (_, period) => volumeM3[this.at(period)]) / this.parcelM3
    const arrived = sum(byPeriod, (_, period) => pickups[this.at(period)] + deliveries[this.at(period)])
    // By Little's law.
    const dwell = arrived > 0 ? held / arrived : 1
    byPeriod.forEach((parcels, period) => {
      if (!(parcels > 0)) return
      deliveries[this.at(period)] += parcels
      const periods = Math.max(1, Math.ceil(dwell - 1e-3))
      for (let later = 0; later < periods; later++) {
        this.addVolume(
          period + later,
          Math.max(later === 0 ? 1 : 0, Math.round(parcels * Math.min(1, dwell - later))) * this.parcelM3,
        )
      }
    })
  }

  /** Adds so many parcels to each of the day's periods that held its peak. */
  raisePeak(day: Day, parcels: number): void {
    const { volumeM3, deliveries, firstDay } = this.history
    const periods = Array.from({ length: this.periodsPerDay }, (_, at) => (day - firstDay) * this.periodsPerDay + at)
    const peak = Math.max(...periods.map((period) => volumeM3[this.at(period)] || 0))
    const full = periods.filter((period) => volumeM3[this.at(period)] > peak - this.parcelM3 / 2)
    deliveries[this.at(full[0])] += parcels
    for (const period of full) this.addVolume(period, parcels * this.parcelM3)
  }

  private at(period: number): number {
    return period * this.history.hubCount + this.hub
  }

  /** A period with no reading stays so. */
  private addVolume(period: number, m3: number): void {
    const { volumeM3 } = this.history
    const at = this.at(period)
    if (at < volumeM3.length) volumeM3[at] = Math.round(1e9 * (volumeM3[at] + m3)) / 1e9
  }

  /** The most held at once in each period. Within a minute, parcels leave before others arrive. */
  private peaksOf(stays: readonly HeldParcel[]): Float64Array {
    const changes = stays
      .flatMap(({ time, left, volumeM3 }) => [
        { minute: time, m3: volumeM3 },
        { minute: left, m3: -volumeM3 },
      ])
      .sort((a, b) => a.minute - b.minute || a.m3 - b.m3)
    let [next, held] = [0, 0]
    return new Float64Array(this.history.days * this.periodsPerDay).map((_, period) => {
      while (changes[next]?.minute <= this.startOf(period)) held += changes[next++].m3
      let peak = held
      while (changes[next]?.minute < this.startOf(period + 1)) peak = Math.max(peak, (held += changes[next++].m3))
      return peak
    })
  }
}

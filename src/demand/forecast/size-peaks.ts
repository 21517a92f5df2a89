/** Each hub's peaks in a week by size of parcel, to set against its doors. */
import { range } from 'd3-array'
import { DoorExcess, hubDoorsOf } from '../../model/door-excess'
import type { Band } from '../../model/forecast-figures'
import type { Network } from '../../model/network'
import type { Scenarios } from '../../model/scenarios'
import { bandOf } from './place-peaks'

/** Of the parcels of one size or larger. */
export interface SizePeaks {
  readonly peak: Band
  /** By a number of doors: the share of scenarios whose peak is above it. It is 0 past the end. */
  readonly chanceAbove: readonly number[]
}

/** In the first week, by hub and then by door size. Undefined without doors or sizes. */
export function sizePeaks({ hubs, settings }: Network, { names, weeks: [week] }: Scenarios): SizePeaks[][] | undefined {
  const doors = hubDoorsOf(settings, hubs)
  if (!doors || !week.sizes) return undefined
  const excess = new DoorExcess(doors, week)
  const periods = week.periodStarts.length
  return hubs.map((_, hub) => {
    const peaks = doors.sizes.map(() => new Float64Array(names.length))
    for (let slot = 0; slot < names.length * periods; slot++) {
      const { parcels } = excess.read(slot * hubs.length + hub, hub)
      const scenario = Math.floor(slot / periods)
      peaks.forEach((own, size) => (own[scenario] = Math.max(own[scenario], parcels[size] - 1e-6)))
    }
    return peaks.map((own) => ({
      peak: bandOf([own]),
      chanceAbove: range(Math.max(...own)).map((count) => own.filter((peak) => peak > count).length / own.length),
    }))
  })
}

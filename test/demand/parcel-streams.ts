/** Parcels with times of arrival and collection, and lockers that turn some of them away. */
import { range } from 'd3-array'
import { randomLcg, randomPoisson, randomUniform } from 'd3-random'
import { demandHistory } from '../../src/demand/history/history'
import { HistoryBuilder } from '../../src/demand/history/history-builder'
import { dayOf } from '../../src/model/calendar'
import { START } from './histories'

const FIRST_DAY = dayOf(START)

/** `rate(hub, day)` parcels a day, which come between the `hours` and stay up to a day and a half. */
export function parcelsOf({ hubs }, days, rate, { seed = 1, hours = [7, 19] } = {}) {
  return hubs
    .flatMap(({ id }, hub) =>
      range(days).flatMap((day) => {
        const source = randomLcg(randomLcg(seed * 1_000_003 + hub * 7919 + day * day * 31 + day)())
        const uniform = randomUniform.source(source)
        return range(randomPoisson.source(source)(rate(hub, day))()).map(() => {
          const time = 1440 * (FIRST_DAY + day) + Math.floor(60 * uniform(...hours)())
          return { id, day, time, left: time + Math.floor(60 * uniform(3, 36)()) }
        })
      }),
    )
    .sort((a, b) => a.time - b.time)
}

/** Hub A has `roomOn(day)` places. */
export function turnAway(parcels, roomOn) {
  const [taken, refused] = [[], []]
  let inside = []
  for (const parcel of parcels) {
    if (parcel.id === 'A') inside = inside.filter(({ left }) => left > parcel.time)
    const fits = parcel.id !== 'A' || inside.length < roomOn(parcel.day)
    if (fits && parcel.id === 'A') inside.push(parcel)
    ;(fits ? taken : refused).push(parcel)
  }
  return { taken, refused }
}

export function blocksOf(parcels, shape = 'stays') {
  const builder = new HistoryBuilder(`${shape}.csv`, shape, shape === 'stays' ? ['left'] : [])
  for (const { id, time, left } of parcels) builder.add(id, { time, left })
  return builder.finish()
}

export function recordedHistory(network, days, ...exports) {
  return demandHistory(exports.flat(), network, FIRST_DAY + days)
}

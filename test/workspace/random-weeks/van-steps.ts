// What a planner does with trips. The stock that must come of it is worked out from the stops, not from the orders.
import { expect } from 'vitest'
import { VAN } from '../../../src/model/stock'
import { withStopTicked } from '../../../src/model/trip-orders'
import { isOpen } from './checks'
import { attempt, effectOf, followOrders, pick } from './steps'

async function anyTrip(model, app, which) {
  const open = await app.ask('listTrips')
  if (open.length > 0 && which % 4 > 0) return pick(open, which >> 2)
  return model.orders.length > 0 && pick(await app.ask('listTrips', { week: model.orders.at(-1).week }), which >> 2)
}

async function markTrip(model, app, { number, stops, orders }, mark) {
  if ((await attempt(app, () => app.ask('markTrips', { marks: [{ number, ...mark }] }))).refusal) return false
  await followOrders(model, app)
  const own = orders.map((order) => model.orders[order.number - 1])
  const wanted = effectOf([])
  stops.slice(0, -1).forEach(({ site, loads }, stop) => {
    wanted[site.id] -= Math.sign(loads) * mark.handled[stop]
    wanted[mark.leftAt] += Math.sign(loads) * mark.handled[stop]
  })
  const effect = effectOf(own)
  // The modules of a stop that was called off do not stay on the van.
  const pooled = ({ D, [VAN]: van, ...hubs }) => ({ ...hubs, spare: D + van })
  if (orders.every(isOpen)) expect(effect, 'the stock after the stops').toEqual(wanted)
  else expect(pooled(effect), 'the stock after the stops').toEqual(pooled(wanted))
}

async function tick(model, app, [which, where, how]) {
  const trip = await anyTrip(model, app, which)
  if (!trip) return false
  return markTrip(model, app, trip, withStopTicked(trip, 1 + (where % (trip.stops.length - 2)), how % 4 > 0))
}

async function breakOff(model, app, [which, where, many, how]) {
  const trip = await anyTrip(model, app, which)
  if (!trip) return false
  const last = 1 + (where % (trip.stops.length - 2))
  const handled = trip.stops.map(({ loads }, stop) =>
    stop < last ? Math.abs(loads) : stop === last ? many % (Math.abs(loads) + 1) : 0,
  )
  const [rest, leftAt] = pick(
    [
      ['still-coming', VAN],
      ['still-coming', 'D'],
      ['cancelled', 'D'],
    ],
    how,
  )
  return markTrip(model, app, trip, { handled, rest, leftAt })
}

async function takeBack(model, app, [which]) {
  const trip = await anyTrip(model, app, which)
  if (!trip) return false
  return markTrip(model, app, trip, { handled: trip.stops.map(() => 0), rest: 'issued', leftAt: VAN })
}

export async function getVan(model, app) {
  await app.ask('updateSettings', { set: { van_modules: 4 } })
  app.hasHadVan = true
}

export async function loseVan(model, app) {
  await app.ask('updateSettings', { reset: ['van_modules'] })
}

export const TRIP_STEPS = { tick, breakOff, takeBack }

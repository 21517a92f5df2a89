// Small networks with orders written by hand.
import { verbatim } from '../../../src/model/message'
import { completeNetwork } from '../../../src/model/network'
import { workOrdersFor } from '../../../src/model/work-orders'
import { installation } from '../../support/product'

const WEEK = '2027-01-04'
export const options = { paper: 'A4', buildFolder: installation.buildFolder }

/** Hubs lie on a grid about a kilometre apart, in one cell and with 5 modules, unless they say otherwise. */
export function networkOf(hubs, settings = {}) {
  return completeNetwork({
    settings: { currency: 'EUR', ...settings },
    hubs: hubs.map((hub, index) => ({
      hub_id: `H${index + 1}`,
      lat: 40.7 + 0.01 * Math.floor(index / 6),
      lon: -74 + 0.01 * (index % 6),
      cell: 'North',
      modules: 5,
      ...hub,
    })),
    depots: [{ depot_id: 'D', name: 'Main depot', lat: 40.6, lon: -74.1, modules: 2000 }],
    cells: [],
    roster: [],
    rules: [],
    distances: [],
    events: [],
  })
}

export function move(from, to, modules, { note, ...details } = {}) {
  return { from, to, modules, km: 1.23456, cost: 41.856, note: note && verbatim(note), ...details }
}

export const stockOf = (network) => Object.fromEntries(network.sites.map(({ id, modules }) => [id, modules]))

export function ordersOf(network, moves, week = {}, networkName = 'Riverside') {
  return workOrdersFor(network, [{ week: WEEK, stock: stockOf(network), moves, diversions: [], ...week }], {
    networkName,
  })
}

/** One order from the depot to each of these hubs. */
export function deliveriesTo(hubs) {
  const network = networkOf(hubs)
  return ordersOf(
    network,
    network.hubs.map(({ id }) => move('D', id, 1)),
  )
}

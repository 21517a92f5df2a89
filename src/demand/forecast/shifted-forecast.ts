/**
 * A forecast under the setting `demand_shifts`. A future shift is applied to the scenarios drawn for the network
 * without it. One that the history already shows is applied to the days before it instead, so that nothing counts
 * twice.
 */
import { range } from 'd3-array'
import { dayOf, type Day, type Week } from '../../model/calendar'
import type { DemandHistory } from '../history/demand-history'
import type { Hub, Network } from '../../model/network'
import type { BufferKind, ScenarioWeek } from '../../model/scenarios'
import { DEMAND_COLUMNS, datedShifts, isOpening, shiftedWeek, stepsOf, type DatedShift } from '../shift-demand'
import type { FreakDay } from './freak-days'

/** The part of a fitted forecast that shifts change. */
export interface ScenarioSampler {
  readonly network: Network
  readonly freakDays: readonly FreakDay[]
  /**
   * Draws the weeks in order, each when it is asked for. One call's scenarios are stratified, and so not independent of
   * each other: sampling error shows between calls with different seeds. With `only`, it draws that one week.
   */
  draw(count: number, seed: number, memory?: BufferKind, only?: Week): Generator<ScenarioWeek>
}

export function fitShifted<Fitted extends ScenarioSampler>(
  network: Network,
  history: DemandHistory,
  from: Week,
  fit: (network: Network, history: DemandHistory) => Fitted,
): Fitted {
  const shifts = datedShifts(network)
  if (shifts.length === 0) return fit(network, history)
  const lastDay = Math.min(history.firstDay + history.days, dayOf(from)) - 1
  const coming = shifts.filter(({ first }) => first > lastDay)
  const begun = shifts.filter(({ first }) => first <= lastDay)
  const lasting = begun.filter((dated) => dated.last === Infinity || (isOpening(dated) && dated.last >= lastDay))
  const isNew = (hub: number): boolean =>
    coming.some((dated) => isOpening(dated) && dated.hub === hub) &&
    !network.hubs.some(({ demand_to, closures = [] }) =>
      [demand_to, ...closures.map(({ heir }) => heir)].includes(network.hubs[hub].id),
    )
  const columns = range(network.hubs.length).filter((hub) => !isNew(hub))

  const events = begun.flatMap(({ shift }) => (shift.kind === 'scale' && shift.to ? { ...shift, to: shift.to } : []))
  const hubs = network.hubs.map((_, hub) => hubToFit(network, hub, { coming, lasting, lastDay }))
  const basis = withOnly({ ...network, hubs, events: [...network.events, ...events] }, columns)
  const fitted = fit(basis, columnsOf(restated(network, history, lasting, lastDay), columns))
  return {
    ...fitted,
    network,
    freakDays: fitted.freakDays.map((freak) => ({ ...freak, hub: columns[freak.hub] })),
    *draw(count, seed, memory, only) {
      for (const week of fitted.draw(count, seed, ArrayBuffer, only))
        yield shiftedWeek(network, coming, { week, count, columns, memory })
    },
  }
}

function hubToFit(
  network: Network,
  index: number,
  { coming, lasting, lastDay }: { coming: readonly DatedShift[]; lasting: readonly DatedShift[]; lastDay: Day },
): Hub {
  const hub = network.hubs[index]
  const willHandOver = coming.some((dated) => dated.hub === index && dated.shift.kind === 'hand_over')
  const isRestated = lasting.some((dated) => dated.hub === index && isOpening(dated))
  // A hub that has handed its parcels over cannot receive any, so its own first receiver takes its place.
  const ofHeir = lasting.find(({ shift }) => shift.kind === 'hand_over' && shift.hub_id === hub.demand_to)
  const standIn = ofHeir && stepsOf(network, ofHeir, lastDay)[0].receivers.find(([heir]) => heir !== index)
  return {
    ...hub,
    closes: willHandOver ? undefined : hub.closes,
    opens: isRestated ? undefined : hub.opens,
    demand_to: standIn ? network.hubs[standIn[0]].id : hub.demand_to,
  }
}

function withOnly(network: Network, kept: readonly number[]): Network {
  const hubs = kept.map((hub) => network.hubs[hub])
  const places = new Map(kept.map((hub, place) => [hub, place]))
  const cells = network.cells.map((cell) => ({ ...cell, hubs: cell.hubs.flatMap((hub) => places.get(hub) ?? []) }))
  return { ...network, hubs, sites: [...hubs, ...network.depots], cells: cells.filter((cell) => cell.hubs.length > 0) }
}

function columnsOf(history: DemandHistory, kept: readonly number[]): DemandHistory {
  const { hubCount, volumeM3, pickups, deliveries } = history
  if (kept.length === hubCount) return history
  const periods = volumeM3.length / hubCount
  const fill = <Values extends Float64Array | Float32Array>(target: Values, values: Values): Values => {
    for (let period = 0, at = 0; period < periods; period++) {
      for (const hub of kept) target[at++] = values[period * hubCount + hub]
    }
    return target
  }
  const size = periods * kept.length
  return {
    ...history,
    hubCount: kept.length,
    // Sizes are drawn after the shifts, from the history as it was.
    sizes: undefined,
    sizeParcels: undefined,
    volumeM3: fill<Float64Array>(new Float64Array(size), volumeM3),
    pickups: fill<Float32Array>(new Float32Array(size), pickups),
    deliveries: fill<Float32Array>(new Float32Array(size), deliveries),
  }
}

/** The history as it would have been had these shifts always held. */
function restated(
  network: Network,
  history: DemandHistory,
  shifts: readonly DatedShift[],
  lastDay: Day,
): DemandHistory {
  if (shifts.length === 0) return history
  const { hubCount, firstDay, periodHours } = history
  const { volumeM3, pickups, deliveries } = history
  const copy = { ...history, volumeM3: volumeM3.slice(), pickups: pickups.slice(), deliveries: deliveries.slice() }
  // Oldest first: each restates the days before it, those that earlier ones have restated among them.
  for (const dated of shifts.toSorted((a, b) => a.first - b.first)) {
    const [steps, isNew] = [stepsOf(network, dated, lastDay), isOpening(dated)]
    const end = (Math.max(0, dated.first - firstDay) * 24 * hubCount) / periodHours
    for (const values of DEMAND_COLUMNS.map((name) => copy[name])) {
      for (let at = 0; at < end; at += hubCount) {
        for (const { sender, receivers, keeps } of steps) {
          const sent = values[at + sender]
          if (Number.isNaN(sent)) continue
          for (const [hub, share] of receivers)
            values[at + hub] = (isNew ? values[at + hub] || 0 : values[at + hub]) + share * sent
          // A closed hub keeps its past, as another may be `like` it.
          if (dated.shift.kind !== 'hand_over') values[at + sender] = keeps * sent
        }
      }
    }
  }
  return copy
}

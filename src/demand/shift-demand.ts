/** Carries out the setting `demand_shifts` on a day's demand, and on whole scenarios. */
import { least, range, sum } from 'd3-array'
import { dateOf, dayOf, type Day } from '../model/calendar'
import { greatCircleKm } from '../model/geography'
import { isOpenOn, type Hub, type Network } from '../model/network'
import { msg, someOf, type Message } from '../model/message'
import {
  columnPairs,
  emptyScenarioWeek,
  withSizes,
  type BufferKind,
  type Scenarios,
  type ScenarioWeek,
} from '../model/scenarios'
import type { Shift } from '../model/shifts'
import { openingsOf } from './forecast/openings'

/** A shift that applies to a network, from its `first` day to its `last`. `hub` is an index, or −1 for several. */
export interface DatedShift {
  readonly shift: Shift
  readonly hub: number
  readonly first: Day
  readonly last: Day
}

/** Each receiver gains its share of what the sender has, which is then multiplied by `keeps`. */
export interface ShiftStep {
  readonly sender: number
  readonly receivers: readonly (readonly [hub: number, share: number])[]
  readonly keeps: number
}

/** New hubs come first, so that one can replace a hub that closes. Scaling is last, to apply to all that a hub gets. */
const ORDER: readonly Shift['kind'][] = ['copy', 'take', 'hand_over', 'scale']

const inOrder = (a: DatedShift, b: DatedShift): number => ORDER.indexOf(a.shift.kind) - ORDER.indexOf(b.shift.kind)

export const isOpening = ({ shift }: DatedShift): boolean => shift.kind === 'copy' || shift.kind === 'take'

/** In the order in which they are applied. One whose hub has gone, reopened or been given a `demand_to` is left out. */
export function datedShifts({ hubs, settings }: Network): DatedShift[] {
  const dayOr = (date: string | undefined, otherwise: number): Day => (date === undefined ? otherwise : dayOf(date))
  const dated = (settings.demand_shifts ?? []).flatMap((shift): DatedShift | [] => {
    const hub = hubs.findIndex(({ id }) => id === shift.hub_id)
    if (shift.hub_id !== undefined && hub < 0) return []
    if (shift.kind === 'scale') return { shift, hub, first: dayOf(shift.from), last: dayOr(shift.to, Infinity) }
    const { opens, closes, demand_to } = hubs[hub]
    if (shift.kind === 'hand_over') {
      return closes === undefined || demand_to !== undefined
        ? []
        : { shift, hub, first: dayOf(closes) + 1, last: Infinity }
    }
    // A new hub that later hands over goes on gaining parcels after it closes, so that they can be handed over.
    const isHandedOver = settings.demand_shifts!.some(
      ({ kind, hub_id }) => kind === 'hand_over' && hub_id === shift.hub_id,
    )
    const last = isHandedOver && demand_to === undefined ? Infinity : dayOr(closes, Infinity)
    return { shift, hub, first: dayOr(opens, -Infinity), last }
  })
  return dated.sort(inOrder)
}

export function stepsOf({ hubs }: Network, { shift, hub }: DatedShift, day: Day): ShiftStep[] {
  if (shift.kind === 'scale') {
    const isTouched = ({ cell }: Hub, index: number): boolean =>
      hub < 0 ? (shift.cell ?? cell) === cell : index === hub
    return hubs.flatMap((one, sender) => (isTouched(one, sender) ? { sender, receivers: [], keeps: shift.factor } : []))
  }
  const others = shift.shares
    .map(({ hub_id, share }) => [hubs.findIndex(({ id }) => id === hub_id), share] as const)
    .filter(([other, share]) => other >= 0 && other !== hub && share > 0)
  if (shift.kind !== 'hand_over') {
    return others.map(([sender, share]) => ({
      sender,
      receivers: [[hub, share]],
      keeps: shift.kind === 'take' ? 1 - share : 1,
    }))
  }
  // Receivers may close too. The others then share the parcels, or else the nearest open hub takes them.
  const date = dateOf(day)
  let heirs = others.filter(([other]) => isOpenOn(hubs[other], date))
  if (heirs.length === 0) {
    const kmTo = (other: number): number => greatCircleKm(hubs[hub], hubs[other])
    const open = hubs.flatMap((other, index) => (index !== hub && isOpenOn(other, date) ? index : []))
    heirs = open.length > 0 ? [[least(open, kmTo)!, 1]] : []
  }
  const whole = sum(heirs, ([, share]) => share)
  return [
    { sender: hub, receivers: heirs.map(([other, share]) => [other, share / whole]), keeps: heirs.length > 0 ? 0 : 1 },
  ]
}

export const DEMAND_COLUMNS = ['volumeM3', 'pickups', 'deliveries'] as const

/** A copy of a week, for all the network's hubs. `columns` has the hub that each of the given week's columns is of. */
export function shiftedWeek(
  network: Network,
  shifts: readonly DatedShift[],
  given: { week: ScenarioWeek; count: number; columns: readonly number[]; memory?: BufferKind },
): ScenarioWeek {
  const { week, periodStarts } = given.week
  const { count, columns } = given
  const hubCount = network.hubs.length
  const shifted = withSizes(emptyScenarioWeek(week, periodStarts, count, hubCount, given.memory), given.week.sizes)
  const stepsByDay = range(7).map((weekday) => {
    const day = dayOf(week) + weekday
    return shifts.flatMap((dated) => (dated.first <= day && day <= dated.last ? stepsOf(network, dated, day) : []))
  })
  for (const [before, values] of columnPairs(given.week, shifted)) {
    for (let slot = 0; slot < count * periodStarts.length; slot++) {
      const at = slot * hubCount
      for (let column = 0; column < columns.length; column++)
        values[at + columns[column]] = before[slot * columns.length + column]
      const weekday = Math.floor(periodStarts[slot % periodStarts.length] / 24)
      for (const { sender, receivers, keeps } of stepsByDay[weekday]) {
        for (const [receiver, share] of receivers) values[at + receiver] += share * values[at + sender]
        values[at + sender] *= keeps
      }
    }
  }
  return shifted
}

/** For each day on which a hub is closed and has an heir. Scenarios that a forecast wrote leave it nothing to hand over. */
function toHeirs(network: Network, { weeks }: Scenarios): DatedShift[] {
  const { hubs } = network
  const openings = openingsOf(network)
  const days = weeks.flatMap(({ week }) => range(dayOf(week), dayOf(week) + 7))
  return hubs.flatMap(({ id, demand_to, closures }, hub) =>
    (demand_to || closures ? days : []).flatMap((day): DatedShift | [] => {
      const heir = openings.receiver(hub, day) ?? hub
      if (heir === hub) return []
      const shares = [{ hub_id: hubs[heir].id, share: 1 }]
      return { shift: { kind: 'hand_over', hub_id: id, shares }, hub, first: day, last: day }
    }),
  )
}

/** For scenarios that were given, which are of the network's first `hubCount` hubs. */
export function shiftedScenarios(network: Network, given: Scenarios, hubCount = network.hubs.length): Scenarios {
  // Newer scenarios may know a new hub, and it must not get its parcels twice.
  const hasDemand = (hub: number): boolean =>
    hub < hubCount && given.weeks.some(({ volumeM3 }) => volumeM3.some((m3, at) => m3 > 0 && at % hubCount === hub))
  const own = datedShifts(network).filter((dated) => !(isOpening(dated) && hasDemand(dated.hub)))
  const shifts = [...own, ...toHeirs(network, given)].sort(inOrder)
  if (shifts.length === 0 && hubCount === network.hubs.length) return given
  const [count, columns] = [given.names.length, range(hubCount)]
  return { ...given, weeks: given.weeks.map((week) => shiftedWeek(network, shifts, { week, count, columns })) }
}

/** A hub list that is imported later may lack a hub that a shift names. */
export function shiftWarnings({ hubs, cells, settings }: Network): Message[] {
  const known = new Set([...hubs, ...cells].map(({ id }) => id))
  const named = (settings.demand_shifts ?? []).flatMap((shift) =>
    shift.kind === 'scale' ? [shift.hub_id ?? shift.cell] : [shift, ...shift.shares].map(({ hub_id }) => hub_id),
  )
  const gone = [...new Set(named)]
    .filter((id) => id !== undefined && !known.has(id))
    .map((id) => msg('shift.place', { id }))
  return gone.length > 0 ? [msg('shift.unknown-places', { count: gone.length, places: someOf(gone) })] : []
}

/** Closing a hub, for a time or for good, and opening it. */
import { greatest } from 'd3-array'
import type { CheckedRequest } from '../../api/contract'
import type { HubClosure } from '../../api/networks'
import { addWeeks, dateOf, dayOf, weekOf, type IsoDate } from '../../model/calendar'
import { closuresAsText, closuresOf, type Closure } from '../../model/closures'
import { msg } from '../../model/message'
import type { HubRow, NetworkTables } from '../../model/tables'
import type { Context } from '../service/context'
import { badField, conflict } from '../service/failures'
import { nextWeekOf } from './current'
import { editTables, hubIn, replacing } from './save-tables'

const addDays = (date: IsoDate, days: number): IsoDate => dateOf(dayOf(date) + days)

/** What is left of them before `from` and after `to`. */
function outside(closures: readonly Closure[], from: IsoDate, to?: IsoDate): Closure[] {
  return closures.flatMap((each) => [
    ...(each.from < from ? [{ ...each, to: each.to < from ? each.to : addDays(from, -1) }] : []),
    ...(to && each.to > to ? [{ ...each, from: each.from > to ? each.from : addDays(to, 1) }] : []),
  ])
}

export function closeHub(context: Context, request: CheckedRequest<'closeHub'>): HubClosure {
  const { networkId, hubId, demandTo, reopens, lastDay = addDays(nextWeekOf(context, networkId), -1) } = request
  const { ledger, orders } = context.store
  const from = addDays(lastDay, 1)
  editTables(context, networkId, (tables) => {
    const hub = hubIn(tables, hubId)
    if (hub.opens !== undefined && lastDay < hub.opens) {
      throw badField('lastDay', msg('network.closes-before-opening', { opens: hub.opens }))
    }
    if (reopens === undefined) {
      const closures = closuresAsText(outside(closuresOf(hub), from))
      return replacing(tables, { ...hub, closures, closes: lastDay, demand_to: demandTo ?? hub.demand_to })
    }
    if (reopens <= from) throw badField('reopens', msg('network.reopens-too-soon', { from }))
    if (hub.closes !== undefined && reopens > hub.closes) {
      throw badField('reopens', msg('network.reopens-after-closing', { closes: hub.closes }))
    }
    const closure = { from, to: addDays(reopens, -1), heir: demandTo }
    const closures = closuresAsText([...outside(closuresOf(hub), from, closure.to), closure])
    return replacing(tables, { ...hub, closures })
  })
  const emptyFrom = addWeeks(weekOf(lastDay), 1)
  const isEmptied = reopens === undefined || emptyFrom < weekOf(reopens)
  return {
    emptyFrom: isEmptied ? emptyFrom : null,
    modules: ledger.balances(networkId).get(hubId) ?? 0,
    incomingOrders: orders.open(networkId).flatMap(({ to, number }) => (isEmptied && to === hubId ? [number] : [])),
  }
}

/** A hub that an adopted what-if closed shares its parcels out. A closure has one heir: the one that got most. */
function heirOf({ settings, hubs }: NetworkTables, { hub_id, demand_to }: HubRow): string | undefined {
  const shares = (settings.demand_shifts ?? [])
    .flatMap((shift) => (shift.kind === 'hand_over' && shift.hub_id === hub_id ? shift.shares : []))
    .filter((share) => hubs.some((hub) => hub.hub_id === share.hub_id))
  return demand_to ?? greatest(shares, ({ share }) => share)?.hub_id
}

/** The sharing out ends with the closing that it was adopted for, or it would come back with the next. */
function withoutHandOver({ settings }: NetworkTables, hubId: string): Partial<NetworkTables> {
  const { demand_shifts: shifts = [], ...others } = settings
  const kept = shifts.filter(({ kind, hub_id }) => kind !== 'hand_over' || hub_id !== hubId)
  if (kept.length === shifts.length) return {}
  return { settings: kept.length > 0 ? { ...others, demand_shifts: kept } : others }
}

export function openHub(context: Context, request: CheckedRequest<'openHub'>): void {
  const nextWeek = nextWeekOf(context, request.networkId)
  const { networkId, hubId, firstDay = nextWeek } = request
  editTables(context, networkId, (tables) => {
    const hub = hubIn(tables, hubId)
    const closures = closuresOf(hub)
    const edited = (changes: Partial<HubRow>): Partial<NetworkTables> => replacing(tables, { ...hub, ...changes })
    const opens = hub.opens !== undefined && firstDay < hub.opens ? firstDay : hub.opens
    const endingEarly = (closure: Closure): Partial<NetworkTables> => {
      const shorter = closure.from < firstDay ? [{ ...closure, to: addDays(firstDay, -1) }] : []
      return edited({ opens, closures: closuresAsText([...closures.filter((each) => each !== closure), ...shorter]) })
    }
    const current = closures.find(({ from, to }) => from <= firstDay && firstDay <= to)
    if (current) return endingEarly(current)
    if (hub.closes !== undefined) {
      const between = { from: addDays(hub.closes, 1), to: addDays(firstDay, -1), heir: heirOf(tables, hub) }
      const all = between.from <= between.to ? [...outside(closures, between.from, between.to), between] : closures
      const reopened = edited({ opens, closes: undefined, demand_to: undefined, closures: closuresAsText(all) })
      return { ...reopened, ...withoutHandOver(tables, hubId) }
    }
    if (hub.opens !== undefined && hub.opens >= nextWeek) return edited({ opens: firstDay })
    // The closure that the hub list shows is put off, brought forward or called off.
    const coming = closures.find(({ to }) => to >= nextWeek)
    if (!coming) throw conflict(msg('network.already-open', { name: hub.name ?? hubId }))
    const others = outside(closures, coming.from, firstDay > coming.to ? addDays(firstDay, -1) : coming.to)
    const moved = coming.from < firstDay ? [{ ...coming, to: addDays(firstDay, -1) }] : []
    return edited({ closures: closuresAsText([...others, ...moved]) })
  })
}

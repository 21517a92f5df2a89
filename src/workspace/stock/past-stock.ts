/** The modules that stood at each hub during the history, by which the forecast knows when a hub was full. */
import { group, max, min } from 'd3-array'
import { addWeeks, dateOf, dayOf, localDateOf, weekOf, type IsoDate } from '../../model/calendar'
import type { PastModules } from '../../model/past-modules'
import type { HubRowWithPast, NetworkTables } from '../../model/tables'
import type { Ledger } from '../../store/ledger'
import { demandOf, recordOf } from '../networks/current'
import { perWorkspace, type Context } from '../service/context'
import { startingTables } from './ledger'

type Entry = ReturnType<Ledger['entries']>[number]

/** Each site's stock from the start of the history to its end. A site that is absent had none. */
type PastStock = ReadonlyMap<string, PastModules>

const kept = perWorkspace(() => new Map<number, { inputs: string; stock: PastStock }>())

const dayAfter = (date: IsoDate): IsoDate => dateOf(dayOf(date) + 1)

/** The tables that plans, studies and exported cases start from. */
export function tablesToPlan(context: Context, networkId: number): NetworkTables {
  return withPastStock(context, networkId, startingTables(context, networkId))
}

/** `tables` have the stock that a plan starts from. A hub gets `past_modules` only if its stock was ever another. */
export function withPastStock(context: Context, networkId: number, tables: NetworkTables): NetworkTables {
  const { history } = demandOf(context, networkId)
  if (!history || !recordOf(context, networkId).isStockKnown) return tables
  const past = pastStockOf(context, networkId)
  const hubs = tables.hubs.map((hub: HubRowWithPast) => {
    // A case may have brought the stock from before its network's ledger began.
    const given = hub.past_modules ?? []
    const recorded = past.get(hub.hub_id) ?? [{ until: dayAfter(history.to), modules: 0 }]
    const steps = [...given, ...recorded.filter(({ until }) => until > (given.at(-1)?.until ?? ''))]
    const changes = steps.filter(({ modules }, at) => modules !== (steps[at + 1] ?? hub).modules)
    return { ...hub, past_modules: changes.length > 0 ? changes : undefined }
  })
  return { ...tables, hubs }
}

/**
 * A replay takes only `past_modules` to show when a hub was full. Once weeks are being approved, a stock that never
 * changed is on record too, so the replay then sees the demand that the report does.
 */
export function tablesToReplay(context: Context, networkId: number): NetworkTables {
  const tables = tablesToPlan(context, networkId)
  const { history } = demandOf(context, networkId)
  if (!history || context.store.orders.lastApprovedWeek(networkId) === null) return tables
  const hubs = tables.hubs.map((hub: HubRowWithPast) =>
    hub.past_modules || !hub.modules
      ? hub
      : { ...hub, past_modules: [{ until: dayAfter(history.to), modules: hub.modules }] },
  )
  return { ...tables, hubs }
}

/** Remembered, since a ledger of years is too long to read for every call. */
export function pastStockOf(context: Context, networkId: number): PastStock {
  const { ledger, orders } = context.store
  const { history, historyImports } = demandOf(context, networkId)
  if (!history) return new Map()
  const inputs = [ledger.lastEntry(), orders.lastApprovedWeek(networkId), ...historyImports.map(({ id }) => id)].join()
  if (kept(context).get(networkId)?.inputs !== inputs) {
    kept(context).set(networkId, { inputs, stock: readLedger(context, networkId, dayAfter(history.to)) })
  }
  return kept(context).get(networkId)!.stock
}

export type DatedEntry = Entry & { readonly date: IsoDate }

/** The entries of one kind, the earliest first, each with the day from which it counts. */
export function datedEntriesOf(context: Context, networkId: number, kind: Entry['kind']): DatedEntry[] {
  const dateOfEntry = entryDater(context, networkId)
  const entries = standingEntries(context, networkId).filter((entry) => entry.kind === kind)
  return entries.map((entry) => ({ ...entry, date: dateOfEntry(entry) }))
}

/** The earliest first, without those of imports that were undone. */
function standingEntries({ store: { ledger, imports } }: Context, networkId: number): Entry[] {
  const undone = new Set(imports.list(networkId).flatMap(({ id, isUndone }) => (isUndone ? id : [])))
  return ledger
    .entries(networkId, { limit: Number.MAX_SAFE_INTEGER })
    .filter(({ kind, importId }) => kind !== 'undone' && !undone.has(importId ?? 0))
    .reverse()
}

function readLedger(context: Context, networkId: number, end: IsoDate): PastStock {
  const dateOfEntry = entryDater(context, networkId)
  const bySite = group(standingEntries(context, networkId), ({ site }) => site)
  return new Map([...bySite].map(([site, own]) => [site, stepsOf(own, dateOfEntry, end)]))
}

/** One site's stock up to the day `end`, from its entries in the order in which they were made. */
function stepsOf(entries: readonly Entry[], dateOfEntry: (entry: Entry) => IsoDate, end: IsoDate): PastModules {
  // A site's first figure tells what already stood there.
  const isFound = entries[0].kind === 'opening' || entries[0].kind === 'counted'
  const changes = new Map<IsoDate, number>()
  const lastOfOrder = new Map<number | null, { date: IsoDate; change: number }>()
  for (const entry of entries.slice(isFound ? 1 : 0)) {
    const { orderNumber, change } = entry
    const earlier = lastOfOrder.get(orderNumber)
    const isMarkTakenBack = earlier !== undefined && earlier.change * change < 0
    const date = isMarkTakenBack ? earlier.date : dateOfEntry(entry)
    if (orderNumber !== null && !isMarkTakenBack) lastOfOrder.set(orderNumber, { date, change })
    changes.set(date, (changes.get(date) ?? 0) + change)
  }
  const steps: PastModules[number][] = []
  let modules = isFound ? entries[0].change : 0
  for (const until of [...changes.keys()].filter((date) => date < end && changes.get(date) !== 0).sort()) {
    steps.push({ until, modules: Math.max(0, modules) })
    modules += changes.get(until)!
  }
  return [...steps, { until: end, modules: Math.max(0, modules) }]
}

/**
 * The first day on which an entry's change held. An order is marked days after it was carried out, so it counts from
 * the Monday of its week, or of the week in which it came if it was late. Anything else counts from the day on which it
 * was recorded. That is after the history that the network then had, and within the week that was approved next,
 * whatever this computer's clock says of a history from another year.
 */
function entryDater(context: Context, networkId: number): (entry: Entry) => IsoDate {
  const approvals = context.store.orders.approvals(networkId)
  const weekOfOrder = new Map(approvals.flatMap(({ week, orderNumbers }) => orderNumbers.map((n) => [n, week])))
  const { historyImports } = demandOf(context, networkId)
  const datesAt = (at: string): { recorded: IsoDate; weekUnderWay: IsoDate } => {
    const today = localDateOf(new Date(at))
    const historyTo = max(historyImports, ({ importedAt, lastDay }) => (importedAt <= at ? lastDay : null) ?? undefined)
    const lastWeek = max(approvals, ({ approvedAt, week }) => (approvedAt <= at ? week : undefined)) ?? ''
    const nextWeek = min(approvals, ({ approvedAt, week }) => (approvedAt > at && week > lastWeek ? week : undefined))
    const byClock = nextWeek && today >= addWeeks(nextWeek, 1) ? nextWeek : today
    return {
      recorded: historyTo && byClock <= historyTo ? dayAfter(historyTo) : byClock,
      weekUnderWay: min([lastWeek, weekOf(max([today, historyTo ?? today])!)])!,
    }
  }
  // The entries of one change share their time.
  const known = new Map<string, ReturnType<typeof datesAt>>()
  return ({ at, orderNumber }) => {
    if (!known.has(at)) known.set(at, datesAt(at))
    const { recorded, weekUnderWay } = known.get(at)!
    const week = weekOfOrder.get(orderNumber ?? 0)
    return week ? max([week, weekUnderWay])! : recorded
  }
}

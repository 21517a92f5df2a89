/** Reading a finished plan back into the solver's terms. */
import type { Network } from '../model/network'
import type { Move } from '../model/plan'
import type { PlanOutline, WeekOutline } from '../model/plan-outline'
import { fleetSize, givenStock, type Stock, type Transfer } from '../solver/window'
import { stockFromIds } from './plan-report'

export type Modules = Readonly<Record<string, number>>

export function isSameStock(a: Stock, b: Stock): boolean {
  return a.every((modules, site) => modules === b[site])
}

export function isSameCost(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-7 * Math.max(1, a, b)
}

export function isSameTransfer(a: Transfer, b: Transfer): boolean {
  return a.from === b.from && a.to === b.to
}

const siteIndices = new WeakMap<Network['sites'], Map<string, number>>()

export function indexOfSite({ sites }: Network, siteId: string): number {
  if (!siteIndices.has(sites)) siteIndices.set(sites, new Map(sites.map(({ id }, site) => [id, site])))
  return siteIndices.get(sites)!.get(siteId)!
}

export function transfersOf(network: Network, moves: readonly Pick<Move, 'from' | 'to' | 'modules'>[]): Transfer[] {
  return moves.map(({ from, to, modules }) => ({
    from: indexOfSite(network, from),
    to: indexOfSite(network, to),
    modules,
  }))
}

export function afterTransfers(before: Stock, transfers: readonly Transfer[]): Stock {
  const stock = before.slice()
  for (const { from, to, modules } of transfers) {
    stock[from] -= modules
    stock[to] += modules
  }
  return stock
}

/** The stocks of the window that decided a week, as far as they are known. */
export function windowModules({ modules, ahead = [], outlook }: WeekOutline): Modules[] {
  const later = [...ahead, ...(outlook?.stages.map((stage) => stage.modules) ?? [])]
  return [modules, ...later.map((differences) => ({ ...modules, ...differences }))]
}

/** Whether the plan has just the network's sites, and its moves lead to its stocks. One from a file need not. */
export function isPlanFor(
  network: Network,
  { starting_modules, weeks, edits = [], trip_edits = [] }: PlanOutline,
): boolean {
  const { sites } = network
  const isSite = (id: string): boolean => Object.hasOwn(starting_modules, id)
  const isMove = ({ from, to, modules }: Pick<Move, 'from' | 'to' | 'modules'>): boolean =>
    isSite(from) && isSite(to) && from !== to && Number.isInteger(modules) && modules >= 0
  if (Object.keys(starting_modules).length !== sites.length || !sites.every(({ id }) => isSite(id))) return false
  let stock = stockFromIds(network, starting_modules)
  return (
    edits.every(isMove) &&
    trip_edits.every((edit) => (edit.kind === 'stop' ? [edit.site] : edit.trip.hubs).every(isSite)) &&
    weeks.every(({ moves, modules, trips = [] }) => {
      if (!moves.every(isMove) || !trips.every(({ stops }) => stops.every(({ site }) => isSite(site)))) return false
      stock = afterTransfers(stock, transfersOf(network, moves))
      return sites.every(({ id }, site) => stock[site] >= 0 && stock[site] === modules[id])
    })
  )
}

/** Whether the plan is one for the network, and starts from its stock or, where that is unknown, with its fleet. */
export function startsAlike(network: Network, plan: PlanOutline): boolean {
  const [start, given] = [stockFromIds(network, plan.starting_modules), givenStock(network)]
  return (
    isPlanFor(network, plan) &&
    (network.isStockKnown ? isSameStock(start, given) : fleetSize(start) === fleetSize(given))
  )
}

/** A plan's moves with a planner's changes made, and the stock that they lead to, week by week. */
import { sum } from 'd3-array'
import type { Week } from '../../model/calendar'
import { isSameMove, type Change, type Edit, type MoveChange, type MoveEdit, type TripFault } from '../../model/edits'
import { msg, someOf, type Message } from '../../model/message'
import type { Network } from '../../model/network'
import type { Plan } from '../../model/plan'
import { InputError, nearestName } from '../../model/problems'
import type { Trip } from '../../model/trips'
import { inExecutableOrder } from '../../solver/moves/order-moves'
import type { Stock, Transfer } from '../../solver/window'
import { afterTransfers, isSameTransfer, transfersOf } from '../earlier-plan'
import { stockFromIds } from '../plan-report'

export interface ChangedWeek {
  readonly before: Stock
  readonly transfers: readonly Transfer[]
  readonly stock: Stock
  readonly trips?: readonly Trip[]
}

export interface ChangedMoves {
  readonly weeks: readonly ChangedWeek[]
  /** With the plan's own, and without any that was put back as the solver had it. */
  readonly edits: readonly Edit[]
  /** A warning for each other move that had to be cut, as its modules are no longer there. */
  readonly cuts: readonly Message[]
  readonly faults?: readonly TripFault[]
}

/** Every other move stays as it is while its modules are there. Throws an `InputError` for a change that cannot be done. */
export function applyChanges(network: Network, plan: Plan, all: readonly Change[]): ChangedMoves {
  const changes = all.filter((change): change is MoveChange => (change.kind ?? 'move') === 'move')
  if (changes.length < all.length) throw new InputError(msg('trip-edit.no-van'))
  const edits = editsAfter(network, plan, changes)
  const cuts: Message[] = []
  let stock = stockFromIds(network, plan.starting_modules)
  const weeks = plan.weeks.map(({ week, moves }): ChangedWeek => {
    const before = stock
    const asked = [...(plan.edits ?? []), ...changes].filter((change) => change.week === week)
    const last = transfersOf(
      network,
      asked.filter((one, at) => asked.findLastIndex((other) => isSameMove(one, other)) === at),
    )
    const planned = transfersOf(network, moves)
    const others = planned.filter((move) => !last.some((one) => isSameTransfer(one, move)))
    const byHand = last.filter(({ modules }) => modules > 0)
    const transfers = cutToFit(network, week, before, { planned, others, byHand }, cuts)
    stock = afterTransfers(before, transfers)
    refuseCircles(network, week, before, transfers)
    return { before, transfers, stock }
  })
  return { weeks, edits, cuts }
}

function editsAfter(network: Network, plan: Plan, changes: readonly MoveChange[]): MoveEdit[] {
  let edits = [...(plan.edits ?? [])]
  for (const change of changes) {
    const { week, from, to, modules, by, date, note } = change
    const [sender, receiver] = [from, to].map((id) => nameOf(network, id))
    const moves = plan.weeks.find((one) => one.week === week)?.moves
    if (!moves) throw noSuchWeek(plan, week)
    if (from === to) throw new InputError(msg('hand-edit.same-site', { site: sender }))
    const isIt = (edit: MoveEdit): boolean => edit.week === week && isSameMove(edit, change)
    const was = plan.edits?.find(isIt)?.was ?? moves.find((move) => isSameMove(move, change))?.modules ?? 0
    const earlier = edits.find(isIt)
    if (modules === 0 && (earlier?.modules ?? was) === 0) {
      throw new InputError(msg('hand-edit.nothing-to-drop', { from: sender, to: receiver, week }))
    }
    edits = edits.filter((edit) => edit !== earlier)
    if (modules !== was) edits.push({ week, from, to, modules, was, by, date, note })
  }
  return edits.sort((a, b) => a.week.localeCompare(b.week))
}

export function noSuchWeek({ weeks }: Plan, week: Week): InputError {
  return new InputError(msg('hand-edit.no-such-week', { week, weeks: weeks.length, first: weeks[0].week }))
}

/** Throws an `InputError` for an id that is no site's. */
export function nameOf({ sites }: Network, id: string): string {
  const site = sites.find((one) => one.id === id)
  if (site) return site.name
  const nearest =
    sites.find(({ name }) => name === id)?.id ??
    nearestName(
      id,
      sites.map((one) => one.id),
    )
  throw new InputError(
    nearest ? msg('hand-edit.misspelt-site', { id, nearest }) : msg('hand-edit.no-such-site', { id }),
  )
}

/** Cuts the solver's moves out of any site that would run short. A move that was set by hand is never cut. */
function cutToFit(
  { sites }: Network,
  week: Week,
  before: Stock,
  { planned, others, byHand }: Record<'planned' | 'others' | 'byHand', readonly Transfer[]>,
  cuts: Message[],
): Transfer[] {
  const kept = [...others]
  const isRaised = (move: Transfer): boolean =>
    move.modules > (planned.find((one) => isSameTransfer(one, move))?.modules ?? 0)
  for (;;) {
    const stock = afterTransfers(before, [...kept, ...byHand])
    const site = stock.findIndex((modules) => modules < 0)
    if (site < 0) break
    const sent = byHand.filter(({ from }) => from === site)
    const at = kept.findLastIndex(({ from, modules }) => from === site && modules > 0)
    if (at < 0 || sent.some(isRaised)) {
      const modules = sum(sent, (move) => move.modules)
      const route = { from: sites[site].name, to: someOf(sent.map(({ to }) => sites[to].name)), week }
      const spare = Math.max(0, modules + stock[site])
      throw new InputError(msg('hand-edit.too-few', { ...route, modules, spare, hasOtherMoves: at >= 0 }))
    }
    kept[at] = { ...kept[at], modules: Math.max(0, kept[at].modules + stock[site]) }
  }
  kept.forEach(({ from, to, modules }, at) => {
    const was = others[at].modules
    if (modules !== was)
      cuts.push(msg('hand-edit.cut', { from: sites[from].name, to: sites[to].name, week, was, modules }))
  })
  return [...kept.filter(({ modules }) => modules > 0), ...byHand]
}

export function refuseCircles({ sites }: Network, week: Week, before: Stock, transfers: readonly Transfer[]): void {
  try {
    inExecutableOrder(transfers, before)
  } catch {
    const waiting = transfers.filter(({ from, modules }) => before[from] < modules)
    const senders = [...new Set(waiting.map(({ from }) => sites[from].name))]
    throw new InputError(msg('hand-edit.circle', { week, sites: someOf(senders), isNamed: senders.length > 0 }))
  }
}

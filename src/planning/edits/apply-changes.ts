/** A plan's moves with a planner's changes made, and the stock that they lead to, week by week. */
import type { Week } from '../../model/calendar'
import { isSameMove, type MoveChange, type MoveEdit } from '../../model/edits'
import { formatWeek } from '../../text/format'
import type { Network } from '../../model/network'
import type { Plan } from '../../model/plan'
import { counted, InputError, listSome, nearestName } from '../../model/problems'
import { sum } from '../../model/statistics'
import { inTurn } from '../../solver/moves/in-turn'
import type { Stock, Transfer } from '../../solver/window'
import { afterTransfers, isSameTransfer, transfersOf } from '../earlier-plan'
import { stockFromIds } from '../plan-report'

export interface ChangedWeek {
  readonly before: Stock
  readonly transfers: readonly Transfer[]
  readonly stock: Stock
}

export interface ChangedMoves {
  readonly weeks: readonly ChangedWeek[]
  /** With the plan's own, and without any that was put back as the solver had it. */
  readonly edits: readonly MoveEdit[]
  /** A sentence for each other move that had to be cut, as its modules are no longer there. */
  readonly cuts: readonly string[]
}

/** Every other move stays as it is while its modules are there. Throws an `InputError` for a change that cannot be done. */
export function applyChanges(network: Network, plan: Plan, changes: readonly MoveChange[]): ChangedMoves {
  const edits = editsAfter(network, plan, changes)
  const cuts: string[] = []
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
    if (!moves) {
      const covered = `${counted(plan.weeks.length, 'week')} from ${plan.weeks[0].week}`
      throw new InputError(`The plan has no week of ${week}. It covers ${covered}: choose the Monday of one of them.`)
    }
    if (from === to) throw new InputError(`A move needs two different sites, but both are ${sender}.`)
    const isIt = (edit: MoveEdit): boolean => edit.week === week && isSameMove(edit, change)
    const was = plan.edits?.find(isIt)?.was ?? moves.find((move) => isSameMove(move, change))?.modules ?? 0
    const earlier = edits.find(isIt)
    if (modules === 0 && (earlier?.modules ?? was) === 0) {
      throw new InputError(`There is no move from ${sender} to ${receiver} in the ${formatWeek(week)} to drop.`)
    }
    edits = edits.filter((edit) => edit !== earlier)
    if (modules !== was) edits.push({ week, from, to, modules, was, by, date, note })
  }
  return edits.sort((a, b) => a.week.localeCompare(b.week))
}

function nameOf({ sites }: Network, id: string): string {
  const site = sites.find((one) => one.id === id)
  if (site) return site.name
  const nearest =
    sites.find(({ name }) => name === id)?.id ??
    nearestName(
      id,
      sites.map((one) => one.id),
    )
  throw new InputError(`No hub or depot has the id "${id}".${nearest ? ` Did you mean "${nearest}"?` : ''}`)
}

/** Cuts the solver's moves out of any site that would run short. A move that was set by hand is never cut. */
function cutToFit(
  { sites }: Network,
  week: Week,
  before: Stock,
  { planned, others, byHand }: Record<'planned' | 'others' | 'byHand', readonly Transfer[]>,
  cuts: string[],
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
      const wanted = sum(sent.map(({ modules }) => modules))
      throw new InputError(
        `${sites[site].name} cannot send ${counted(wanted, 'module')} to ${listSome(sent.map(({ to }) => sites[to].name))} ` +
          `in the ${formatWeek(week)}: it has ${Math.max(0, wanted + stock[site])} to spare${at < 0 ? '' : ' after its other moves'}. ` +
          `Send fewer, or ${at < 0 ? 'bring modules there' : 'drop another of its moves'} first.`,
      )
    }
    kept[at] = { ...kept[at], modules: Math.max(0, kept[at].modules + stock[site]) }
  }
  kept.forEach(({ from, to, modules }, at) => {
    if (modules === others[at].modules) return
    const fate = modules === 0 ? 'falls away' : `is cut from ${others[at].modules} to ${counted(modules, 'module')}`
    cuts.push(
      `The move from ${sites[from].name} to ${sites[to].name} in the ${formatWeek(week)} ${fate}, as the modules are no longer there.`,
    )
  })
  return [...kept.filter(({ modules }) => modules > 0), ...byHand]
}

function refuseCircles({ sites }: Network, week: Week, before: Stock, transfers: readonly Transfer[]): void {
  try {
    inTurn(transfers, before)
  } catch {
    const senders = [
      ...new Set(transfers.filter(({ from, modules }) => before[from] < modules).map(({ from }) => sites[from].name)),
    ]
    throw new InputError(
      `In the ${formatWeek(week)} the moves would go round in a circle${senders.length > 0 ? ` through ${listSome(senders)}` : ''}, ` +
        `each waiting for modules from another. Drop one of them.`,
    )
  }
}

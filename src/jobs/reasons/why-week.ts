/** One week of a plan that came from a file, and so may not belong to the case. */
import type { Week } from '../../model/calendar'
import { formatMoney } from '../../text/format'
import { EARLIER_FORECAST, isOfEarlierForecast } from '../../model/headline'
import type { Move } from '../../model/plan'
import { InputError } from '../../model/problems'
import type { HubExplanation } from '../../model/reasons'
import { holdingCost } from '../../solver/window'
import { stockFromIds } from '../../planning/plan-report'
import type { Desk } from '../planning-process/desk-job'
import { weekIndex, whyHubs, whyMoves } from './desk-work'

export interface WeekExplained {
  readonly week: Week
  readonly currency: string
  /** By id. */
  readonly names: Readonly<Record<string, string>>
  readonly moves: readonly Move[]
  readonly hubs: readonly HubExplanation[]
  /** Why there are no hubs, if so. */
  readonly note?: string
}

const ADVICE = 'Name the case that it was made from, as it was then, or plan again.'

/** With `hubIds`, only those hubs and the moves that touch them. */
export async function whyWeek(
  request: { week?: Week; hubIds?: readonly string[] },
  desk: Desk,
): Promise<WeekExplained> {
  const index = weekIndex(desk.plan, request.week)
  checkSites(desk)
  const hasOnlyReasons = isOfEarlierForecast(desk.plan)
  if (!hasOnlyReasons) await checkCost(desk, index)
  const hubs = hasOnlyReasons && !request.hubIds ? [] : await whyHubs(request, desk)
  const isPriced = hasOnlyReasons || desk.plan.weeks[index].moves.every(({ figures }) => figures?.savings)
  const { week, moves } = (isPriced ? desk.plan : await whyMoves(null, desk)).weeks[index]
  return {
    week,
    currency: desk.plan.currency,
    names: Object.fromEntries(desk.network.sites.map(({ id, name }) => [id, name])),
    moves: moves.filter(({ from, to }) => request.hubIds?.some((id) => id === from || id === to) ?? true),
    hubs,
    ...(hasOnlyReasons && {
      note: `These are the plan's own reasons. Its hubs cannot be priced, as ${EARLIER_FORECAST}.`,
    }),
  }
}

function checkSites({ network, plan }: Desk): void {
  const known = new Set(network.sites.map(({ id }) => id))
  for (const { modules, moves, diversions, hubs } of plan.weeks) {
    const named = [...Object.keys(modules), ...[...moves, ...diversions].flatMap(({ from, to }) => [from, to])]
    const stranger = named.find((id) => !known.has(id))
    if (stranger !== undefined) throw new InputError(`The plan names "${stranger}", which this case lacks. ${ADVICE}`)
    const missing =
      network.sites.find(({ id }) => !Object.hasOwn(modules, id)) ??
      network.hubs.find(({ id }) => !Object.hasOwn(hubs, id))
    if (missing) throw new InputError(`This case has "${missing.id}", which the plan lacks. ${ADVICE}`)
  }
}

async function checkCost({ planner, network, plan }: Desk, index: number): Promise<void> {
  const { modules, cost } = plan.weeks[index]
  const stock = stockFromIds(network, modules)
  const { pooling, consignment } = await planner.solver.price(planner.weekOf(index, network), stock)
  const [now, then] = [holdingCost(network, stock) + pooling + consignment, cost.total - cost.relocation]
  if (Math.abs(now - then) <= 1e-6 * (1 + then)) return
  const money = (value: number): string => formatMoney(value, plan.currency)
  throw new InputError(
    `The plan's stock costs ${money(now)} a week in this case, but ${money(then)} by its own account, so the case, the settings or the seed differ. ${ADVICE}`,
  )
}

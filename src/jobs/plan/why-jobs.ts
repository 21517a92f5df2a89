/** Why a plan makes each move, and what one module more or fewer would cost at a hub. */
import { sum } from 'd3-array'
import type { Week } from '../../model/calendar'
import { money, msg, sentences, someOf, type Message } from '../../model/message'
import type { Move, Plan } from '../../model/plan'
import { InputError, nearestName } from '../../model/problems'
import type { HubExplanation } from '../../model/reasons'
import { crewDaysOf } from '../../model/trips'
import { isSameCost } from '../../planning/earlier-plan'
import { stockFromIds } from '../../planning/plan-report'
import { explainHubs } from '../../planning/reasons/explain-hub'
import { explainPlan } from '../../planning/reasons/explain-plan'
import { timeDay } from '../../planning/trips/timed-trips'
import { holdingCost } from '../../solver/window'
import type { CaseRequest, JobContext, OpenCase } from '../protocol'
import { pricingOf } from './plan-job'

interface WhyRequest extends CaseRequest {
  readonly plan: Plan
  /** By default, the plan's first. */
  readonly week?: Week
  /** By default, all. */
  readonly hubIds?: readonly string[]
}

export interface WeekExplained {
  readonly week: Week
  readonly currency: string
  /** By id. */
  readonly names: Readonly<Record<string, string>>
  readonly moves: readonly Move[]
  readonly hubs: readonly HubExplanation[]
  /** Why there are no hubs, if so. */
  readonly note?: Message
}

export async function whyMovesJob(request: WhyRequest, { openCase }: JobContext): Promise<Plan> {
  return explainPlan(request.plan, pricingOf(await openCase(request)))
}

export async function whyHubsJob(request: WhyRequest, { openCase }: JobContext): Promise<HubExplanation[]> {
  const { plan, week, hubIds } = request
  const opened = await openCase(request)
  if (plan.earlier_forecast) throw new InputError(msg('why.hubs-unpriced', { cause: msg('check.earlier-forecast') }))
  const ids = opened.network.hubs.map(({ id }) => id)
  const hubs = (hubIds ?? ids).map((id) => {
    if (ids.includes(id)) return ids.indexOf(id)
    throw new InputError(msg('why.no-such-hub', { id, example: nearestName(id, ids) ?? ids[0] }))
  })
  return explainHubs(plan, weekIndex(plan, week), hubs, pricingOf(opened))
}

/** For a plan from a file, which may not belong to the case. With `hubIds`, gives only the moves that touch them. */
export async function whyWeekJob(request: WhyRequest, context: JobContext): Promise<WeekExplained> {
  const { plan, hubIds } = request
  const opened = await context.openCase(request)
  const index = weekIndex(plan, request.week)
  checkSites(plan, opened)
  const canPrice = !plan.earlier_forecast
  if (canPrice) await checkCost(plan, index, opened)
  const hubs = canPrice || hubIds ? await whyHubsJob(request, context) : []
  // A plan that was stopped early has reasons, but no savings in them.
  const lacksSavings = canPrice && plan.weeks[index].moves.some(({ figures }) => !figures?.savings)
  const { week, moves } = (lacksSavings ? await whyMovesJob(request, context) : plan).weeks[index]
  return {
    week,
    currency: plan.currency,
    names: Object.fromEntries(opened.network.sites.map(({ id, name }) => [id, name])),
    moves: moves.filter(({ from, to }) => hubIds?.some((id) => id === from || id === to) ?? true),
    hubs,
    note: canPrice ? undefined : msg('why.own-reasons-only', { cause: msg('check.earlier-forecast') }),
  }
}

function weekIndex({ weeks }: Plan, wanted: Week = weeks[0].week): number {
  const index = weeks.findIndex(({ week }) => week === wanted)
  if (index >= 0) return index
  const known = weeks.map(({ week }) => msg('date', { date: week }))
  throw new InputError(msg('why.no-such-week', { week: wanted, weeks: someOf(known) }))
}

function otherCase(finding: Message): InputError {
  return new InputError(sentences(finding, msg('why.name-its-case')))
}

function checkSites(plan: Plan, { network }: OpenCase): void {
  const known = new Set(network.sites.map(({ id }) => id))
  for (const { modules, moves, diversions, hubs, trips = [] } of plan.weeks) {
    const stops = trips.flatMap((trip) => trip.stops.map(({ site }) => site))
    const named = [
      ...Object.keys(modules),
      ...stops,
      ...[...moves, ...diversions].flatMap(({ from, to }) => [from, to]),
    ]
    const unknown = named.find((id) => !known.has(id))
    if (unknown !== undefined) throw otherCase(msg('why.site-not-in-case', { id: unknown }))
    const missing =
      network.sites.find(({ id }) => !Object.hasOwn(modules, id)) ??
      network.hubs.find(({ id }) => !Object.hasOwn(hubs, id))
    if (missing) throw otherCase(msg('why.site-not-in-plan', { id: missing.id }))
  }
}

async function checkCost({ weeks, currency }: Plan, index: number, { planner, network }: OpenCase): Promise<void> {
  const { week, modules, cost, trips } = weeks[index]
  if (!trips !== (network.settings.van_modules === undefined))
    throw otherCase(msg('trip-why.other-van', { hasTrips: Boolean(trips) }))
  const timed = crewDaysOf(trips ?? []).flatMap((day) => timeDay(network, week, day).trips)
  if (
    trips &&
    !isSameCost(
      sum(timed, (trip) => trip.cost),
      cost.relocation,
    )
  )
    throw otherCase(msg('trip-why.other-crew'))
  const stock = stockFromIds(network, modules)
  const { pooling, consignment } = await planner.solver.price(planner.weekOf(index, network), stock)
  const [now, then] = [holdingCost(network, stock) + pooling + consignment, cost.total - cost.relocation]
  if (Math.abs(now - then) <= 1e-6 * (1 + then)) return
  throw otherCase(msg('why.other-cost', { now: money(now, currency), stated: money(then, currency) }))
}

/** Questions of why, as a desk answers them. */
import type { Week } from '../../model/calendar'
import { EARLIER_FORECAST, isOfEarlierForecast } from '../../model/headline'
import type { Plan } from '../../model/plan'
import { InputError, listSome, nearestName } from '../../model/problems'
import type { HubExplanation } from '../../model/reasons'
import { explainHubs } from '../../planning/reasons/explain-hub'
import { explainPlan, type Pricing } from '../../planning/reasons/explain-plan'
import type { Desk } from '../planning-process/desk-job'

export function pricingAt({ planner, network, options }: Pick<Desk, 'planner' | 'network' | 'options'>): Pricing {
  return { network, options, instance: planner.instance, weeks: planner.weeks, solver: planner.solver }
}

export function whyMoves(_request: null, desk: Desk): Promise<Plan> {
  return explainPlan(desk.plan, pricingAt(desk))
}

/** By default, every hub in the plan's first week. */
export function whyHubs(request: { week?: Week; hubIds?: readonly string[] }, desk: Desk): Promise<HubExplanation[]> {
  if (isOfEarlierForecast(desk.plan)) {
    throw new InputError(
      `This plan's hubs cannot be priced, as ${EARLIER_FORECAST}. Plan again, and ask about the new plan.`,
    )
  }
  const ids = desk.network.hubs.map(({ id }) => id)
  const hubs = (request.hubIds ?? ids).map((id) => {
    if (ids.includes(id)) return ids.indexOf(id)
    const nearest = nearestName(id, ids)
    throw new InputError(`There is no hub "${id}". Give a hub's id, such as "${nearest ?? ids[0]}".`)
  })
  return explainHubs(desk.plan, weekIndex(desk.plan, request.week), hubs, pricingAt(desk))
}

export function weekIndex({ weeks }: Plan, wanted: Week = weeks[0].week): number {
  const index = weeks.findIndex(({ week }) => week === wanted)
  if (index >= 0) return index
  throw new InputError(`The plan has no week of ${wanted}. It has ${listSome(weeks.map(({ week }) => week))}.`)
}

/** Why a hub has the stock that it has: what one module more or fewer would cost, and who shares its parcels. */
import { least, sum } from 'd3-array'
import { moveCapIn } from '../../model/crew-calendar'
import { moveCost, roadKm } from '../../model/distances'
import { parcelsHeld } from '../../model/doors'
import type { Plan } from '../../model/plan'
import { HALF_A_CENT } from '../../model/precision'
import type { HubExplanation, Neighbour, StockOption } from '../../model/reasons'
import { share } from '../../model/statistics'
import { holdingCost } from '../../solver/window'
import { openDays, stockFromIds } from '../plan-report'
import { pricedWeek, type PlanPricing } from './explain-plan'
import { brokenLimit, heldRemoval } from './needs'
import { shortSizeAt } from './short-size'
import { cheapestVisit } from './trip-costs'

/** `hubs` are indices into the network's, and `index` is into the plan's weeks. */
export async function explainHubs(
  plan: Plan,
  index: number,
  hubs: readonly number[],
  pricing: PlanPricing,
): Promise<HubExplanation[]> {
  const { network, solver } = pricing
  const { sites, settings } = network
  const { week, modules: stockById, diversions } = plan.weeks[index]
  const stock = stockFromIds(network, stockById)
  const start = stockFromIds(network, index === 0 ? plan.starting_modules : plan.weeks[index - 1].modules)
  const moved = sum(stock, (modules, site) => Math.max(0, modules - start[site]))
  const cap = moveCapIn(settings, week)
  const holding = holdingCost(network, stock)
  const limits = pricedWeek(pricing, index)
  const kmBetween = roadKm(network)
  const indexOf = new Map(sites.map(({ id }, site) => [id, site]))
  const depots = network.depots.map((_, depot) => network.hubs.length + depot)
  const trials = hubs.flatMap((site) =>
    [0, 1, -1].filter((modules) => stock[site] + modules >= 0).map((modules) => ({ site, modules })),
  )
  const answers = await solver.priceChanges(
    limits,
    stock,
    trials.map((trial) => [trial]),
  )

  function optionAt(hub: number, step: number): StockOption | null {
    const answer = answers[trials.findIndex(({ site, modules }) => site === hub && modules === step)]
    if (!answer) return null
    const modules = stock[hub] + step
    const days = openDays(network.hubs[hub], week)
    const km = (depot: number): number => (step > 0 ? kmBetween(depot, hub) : kmBetween(hub, depot))
    const able = depots.filter((site) => stock[site] >= step)
    const depot = least(able, (site) => km(site))
    const depotHolding = depot === undefined ? 0 : sites[depot].holding_cost
    const barred_by =
      step !== 0 &&
      (brokenLimit(network, { week, limits }, hub, { limit: step > 0 ? 'most' : 'least', modules }) ??
        (step < 0 && heldRemoval(network, { week, limits }, hub, { start: start[hub], modules })))
    return {
      modules,
      holds: parcelsHeld(modules, settings, network.hubs[hub]),
      cost: holding + step * (sites[hub].holding_cost - depotHolding) + answer.recourse,
      overflow_risk: share(Math.min(days, answer.overflowDays[0]), days),
      move_cost: step === 0 ? 0 : depot === undefined ? null : moveCost(network, km(depot)),
      ...(barred_by && { barred_by }),
    }
  }

  /** With a van, a module is priced at what its visit adds to the trips. */
  function withVisit(hub: number, step: number): StockOption | null {
    const option = optionAt(hub, step)
    if (!option || !plan.weeks[index].trips) return option
    const found = cheapestVisit(network, plan.weeks[index], start, { hub, step })
    if (!found) return { ...option, move_cost: null, visit: 'none' }
    const { cost, visit } = found
    const saving = optionAt(hub, 0)!.cost - option.cost
    const weighed = Math.min(1 + pricing.options.lookahead, pricing.weeks.length - index) + settings.tail_weeks
    const waits = saving >= HALF_A_CENT && !option.barred_by && (visit === 'further' || saving * weighed < cost)
    return { ...option, move_cost: cost, visit, ...(waits && { waits }) }
  }

  function neighbours(id: string, own: 'from' | 'to'): Neighbour[] {
    return diversions
      .filter((diversion) => diversion[own] === id)
      .map(({ from, to, m3 }) => ({
        hub: own === 'from' ? to : from,
        km: kmBetween(indexOf.get(from)!, indexOf.get(to)!),
        parcels: m3 / settings.parcel_m3,
      }))
  }

  function shortSizeOf(hub: number): Pick<HubExplanation, 'short_size'> {
    const at = (modules: number): HubExplanation['short_size'] =>
      shortSizeAt(pricing.instance, limits.demand, hub, modules)
    const short_size = at(stock[hub]) ?? at(Math.max(0, stock[hub] - 1))
    return short_size ? { short_size } : {}
  }

  return hubs.map((hub) => ({
    hub: sites[hub].id,
    week,
    planned: optionAt(hub, 0)!,
    one_more: withVisit(hub, 1)!,
    one_fewer: withVisit(hub, -1),
    ...shortSizeOf(hub),
    leans_on: neighbours(sites[hub].id, 'from'),
    helps: neighbours(sites[hub].id, 'to'),
    ...(moved >= cap && { cap_used_up: cap }),
  }))
}

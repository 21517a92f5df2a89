/** What a plan itself says of each move, with no pricing again. It is the reason of a plan that was cut short. */
import { addWeeks } from '../../model/calendar'
import { parcelsHeld } from '../../model/doors'
import type { Network } from '../../model/network'
import type { Move, Plan, PlanWeek } from '../../model/plan'
import type { HubEffect, MoveFigures, Need } from '../../model/reasons'
import { stockLimits } from '../../solver/stock-limits'
import type { WindowWeek } from '../../solver/window'
import { undoingsIn, type Undoing } from './journeys'
import { brokenLimit } from './needs'
import { reasonWriter } from './sentence'
import { addedByMove } from './trip-costs'

export interface MoveCase {
  readonly move: Move
  readonly undoing: Undoing
  /** What undoing it does to the stock, by the sites' indices. Hubs come first, in the order of `figures.hubs`. */
  readonly change: readonly { readonly site: number; readonly modules: number }[]
  readonly figures: MoveFigures
  /** The week that stands for the stage of `figures.for_later`. */
  readonly madeFor?: WindowWeek
}

export function moveCases(network: Network, planWeek: PlanWeek, lookahead: number): MoveCase[] {
  const { hubs, sites, settings } = network
  const indexOf = new Map(sites.map(({ id }, site) => [id, site]))
  const weeks = Array.from({ length: 1 + lookahead }, (_, ahead) => addWeeks(planWeek.week, ahead))
  const ruled = weeks.map((week) => ({ week, limits: stockLimits(network, week) }))
  return undoingsIn(planWeek).map((undoing, at) => {
    const isDepot = (site: number): number => Number(site >= hubs.length)
    const change = [...undoing.gains]
      .map(([id, gain]) => ({ site: indexOf.get(id)!, modules: -gain }))
      .sort((a, b) => isDepot(a.site) - isDepot(b.site) || a.modules - b.modules)
    const atHubs = change.filter(({ site }) => site < hubs.length)
    const effects = atHubs.map(({ site, modules }): HubEffect => {
      const { id } = hubs[site]
      return {
        hub: id,
        holds: parcelsHeld(planWeek.modules[id], settings, hubs[site]),
        holds_without: parcelsHeld(planWeek.modules[id] + modules, settings, hubs[site]),
        peak: planWeek.hubs[id].peak_95_m3 / settings.parcel_m3,
        overflow_risk: planWeek.hubs[id].overflow_risk,
      }
    })
    const needs = ruled.flatMap((week) =>
      atHubs.flatMap(({ site, modules }): Need | [] => {
        const limit = modules < 0 ? 'least' : 'most'
        return brokenLimit(network, week, site, { limit, modules: planWeek.modules[hubs[site].id] + modules }) ?? []
      }),
    )
    const [need, ...other_needs] = needs.filter(({ week }) => week === needs[0].week)
    const figures = {
      cost: planWeek.trips ? addedByMove(network, planWeek, planWeek.moves[at], undoing) : undoing.cost,
      hubs: effects,
      ...(need && { need }),
      ...(other_needs.length > 0 && { other_needs }),
    }
    return { move: planWeek.moves[at], undoing, change, figures }
  })
}

export function withReasons(network: Network, planWeek: PlanWeek, cases: readonly MoveCase[]): PlanWeek {
  const write = reasonWriter(network, planWeek)
  return { ...planWeek, moves: cases.map((one) => ({ ...one.move, reason: write(one), figures: one.figures })) }
}

/** Gives a reason to the moves of each week that has none. */
export function withPlainReasons(plan: Plan, network: Network): Plan {
  const weeks = plan.weeks.map((week) =>
    week.moves.every(({ reason }) => reason !== undefined)
      ? week
      : withReasons(network, week, moveCases(network, week, week.window.weeks - 1)),
  )
  return { ...plan, weeks }
}

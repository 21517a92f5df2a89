/** A window for a network with a van: the stochastic program for the bound, and then the trips. */
import { range } from 'd3-array'
import type { Network } from '../../model/network'
import { clockMs } from '../engine/program'
import { infeasibilityError } from '../feasibility'
import type { RecourseStore } from '../tuned/recourse-store'
import type { SolveMethod, Window, WindowControl, WindowPlan, WindowResult } from '../window'
import { checkReach } from './reach'
import { TripPlanner } from './trip-planner'

/** The share of a time limit that is kept for the trips. */
const TIME_FOR_TRIPS = 0.3

interface Means {
  readonly method: SolveMethod
  readonly store: RecourseStore
  readonly seed: number
  /** Whether the method waits while its first plan is routed and priced, so that a stop has something to keep. */
  readonly showsEarlyPlan: boolean
}

export async function solveWithTrips(
  network: Network,
  window: Window,
  { gap, deadline, onProgress }: WindowControl,
  { method, store, seed, showsEarlyPlan }: Means,
): Promise<Exclude<WindowResult, { stop: 'infeasible' }>> {
  const { weeks, start } = window
  const mayChange = (hub: number): boolean =>
    weeks.some(({ least, most }) => least[hub] !== start[hub] || most[hub] !== start[hub])
  checkReach(network, weeks[0].demand.week, range(network.hubs.length).filter(mayChange))

  const solved = await store.problemOf(window)
  let shown: WindowPlan | undefined
  let bound = 0
  async function onPlan(plan: WindowPlan | undefined): Promise<void> {
    if (plan && plan.cost < (shown?.cost ?? Infinity)) shown = plan
    await onProgress({ best: shown, bound: Math.min(bound, shown?.cost ?? bound) })
  }
  const plannerOf = (ideal: WindowPlan): TripPlanner =>
    new TripPlanner(network, solved, store, ideal, { gap, deadline, seed, onPlan })

  let isFirst = showsEarlyPlan
  // An earlier plan's stocks were chosen at the real price, so they say little of where this solve will end.
  const result = await method.solve(
    { ...window, near: undefined, nearMoves: undefined },
    {
      gap,
      deadline: deadline === Infinity ? deadline : deadline - TIME_FOR_TRIPS * (deadline - clockMs()),
      async onProgress(progress) {
        bound = progress.bound
        const first = isFirst ? progress.best : undefined
        if (first) isFirst = false
        await onPlan(first && (await plannerOf(first).firstPlan()))
      },
    },
  )
  if (result.stop === 'infeasible') throw infeasibilityError(network, window)
  bound = result.bound
  const best = await plannerOf(result.best).plan()
  return { best, bound: Math.min(bound, best.cost), stop: clockMs() > deadline ? 'time-limit' : result.stop }
}

/** The check on fresh scenarios, for a case that a process holds. Once a plan is being edited, the scenarios are kept. */
import type { Forecaster } from '../../demand/forecast/forecast'
import type { Plan, PlanCheck } from '../../model/plan'
import { freshBatches, type Batch } from '../../planning/check/fresh'
import { checkedScenarios, checkPlan } from '../../planning/check/plan-check'
import type { Desk } from '../planning-process/desk-job'

type Bench = Pick<Desk, 'planner' | 'network' | 'options'> & { readonly forecaster: Forecaster }

/** At 16 bytes each, this many hub-periods take 160 MB. Batches beyond them are drawn again for each edit. */
const MAX_VALUES_KEPT = 10_000_000

/** By the held case's forecaster, so that they go when it does. A case is held for one seed. */
const kept = new WeakMap<Forecaster, readonly Batch[]>()

function batchesAt({ planner, network, options, forecaster }: Bench): readonly Batch[] {
  const sampler = { instance: planner.instance, forecaster, seed: options.seed }
  return kept.get(forecaster) ?? freshBatches(sampler, checkedScenarios(network, forecaster))
}

/** Yields the check anew as it takes in more, up to so many `batches`. */
export async function* checkAtDesk(plan: Plan, bench: Bench, batches = Infinity): AsyncGenerator<PlanCheck> {
  const { planner, network } = bench
  const pricer = { instance: { ...planner.instance, network }, engine: await planner.engine() }
  yield* checkPlan(plan, pricer, batchesAt(bench).slice(0, batches))
}

/** On just the scenarios of the check `before` the edit. After the first call, only the cells that differ are priced. */
export async function checkEdit(edited: Plan, before: PlanCheck, bench: Bench): Promise<PlanCheck> {
  if (!kept.has(bench.forecaster)) kept.set(bench.forecaster, drawnToKeep(bench))
  let latest!: PlanCheck
  for await (latest of checkAtDesk(edited, bench, before.batches));
  return latest
}

function drawnToKeep(bench: Bench): Batch[] {
  const { forecaster, network } = bench
  let values = 0
  return batchesAt(bench).map(({ count, weeks }) => {
    values += count * forecaster.weeks * forecaster.periods * network.hubs.length
    return { count, weeks: values <= MAX_VALUES_KEPT ? [...weeks] : weeks, priced: [] }
  })
}

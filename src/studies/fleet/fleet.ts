import { counted } from '../../model/problems'
import { MAX_MONEY } from '../../model/settings'
import type { StudyParameter } from '../../model/study'
import { loadEngine } from '../../solver/engine/load-engine'
import { spanOf } from '../sample'
import type { Study } from '../study'
import { withStock } from '../variants'
import { fleetFindings } from './fleet-findings'
import { FleetPlanner, type FleetPlan } from './fleet-plans'
import { effortOf, LOOKAHEAD, samplesParameter, scenarioSource, TIME_LIMIT } from '../planning'
import { bestPurchase, type Purchase } from './purchase'
import { sceneOf, stockBefore } from '../rolling'

/** The defaults are the paper's. */
const PRICE: StudyParameter = {
  name: 'price',
  label: 'Purchase price of a module',
  unit: 'money',
  least: 0,
  most: MAX_MONEY,
  default: 2000,
}
const LIFE: StudyParameter = {
  name: 'life',
  label: 'Weeks over which a module is written off',
  unit: 'weeks',
  least: 1,
  most: 5200,
  isWhole: true,
  default: 260,
}

/** Smaller fleets to show, as shares of the modules in use. */
const SMALLER = [1, 0.95, 0.85]
/** One fleet that is too large by this share shows where the curve goes on. */
const LARGER = 0.05
/** The search for the best size ends once its neighbours are within this share of the range, or next to it. */
const FINEST_STEP = 1 / 8

export const fleet: Study = {
  name: 'fleet',
  title: 'Fleet size',
  question: 'How many modules should we buy, and by when?',
  needs: 'fresh-scenarios',
  defaultWeeks: 13,
  parameters: [PRICE, LIFE, samplesParameter(100), LOOKAHEAD, TIME_LIMIT],
  async run(subject, options, context) {
    const span = spanOf(subject, options)
    const effort = effortOf(options, context)
    const { price, life, samples } = options.parameters
    context.expectSteps(2 + SMALLER.length)
    const start = await stockBefore(subject, span, options, context)
    const network = withStock(subject.network, start)
    const source = scenarioSource(subject, span.from, span.weeks + effort.lookahead)
    const instance = sceneOf(network, source, effort)
    const sampler = {
      instance,
      forecaster: source,
      engine: (await loadEngine(context.paths)).engine,
      seed: effort.seed,
    }
    const planner = new FleetPlanner({ instance, source, weeks: span.weeks, effort }, sampler, samples)
    const { owned } = planner
    const purchase: Purchase = { owned, price, life, weeks: span.weeks }

    const ample = await context.step('With modules to spare', [...start], (tell) => planner.planAmple(tell))
    const tried = new Set<number>()
    const plans = new Map<number, FleetPlan>()
    async function trySizes(sizes: readonly number[], expected = 0): Promise<void> {
      const untried = [...new Set(sizes)].filter((size) => !tried.has(size))
      context.expectSteps(untried.length - expected)
      for (const size of untried) {
        const plan = await context.step(`With ${counted(size, 'module')}`, ample, (tell) =>
          planner.plan(size, ample, tell),
        )
        tried.add(size)
        if (plan && (plan.size === size || !plans.has(plan.size))) plans.set(plan.size, plan)
      }
    }

    // The total falls and then rises with the size, so the best lies next to the best so far.
    const enough = planner.enough(ample)
    await trySizes([enough, owned], 1)
    for (let step = 1 / 2; step >= FINEST_STEP; step /= 2) {
      const { size } = bestPurchase([...plans.values()], purchase).cheapest
      const reach = Math.ceil(step * (enough - owned))
      await trySizes([size - reach, size + reach].filter((near) => near > owned && near < enough))
    }
    const inUse = Math.min(owned, Math.max(...(plans.get(owned)?.atHubs ?? [owned])))
    await trySizes(
      SMALLER.map((part) => Math.floor(part * inUse)),
      SMALLER.length,
    )

    const sorted = [...plans.values()].sort((a, b) => a.size - b.size)
    sorted.push(planner.withIdle(sorted[sorted.length - 1], Math.ceil(LARGER * inUse) || 1))
    const findings = fleetFindings(subject.network, span, sorted, purchase, effort)
    return { ...span, ...findings, warnings: [...source.warnings, ...(findings.warnings ?? [])] }
  },
}

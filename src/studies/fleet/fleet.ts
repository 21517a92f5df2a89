import { assumeDemand } from '../../demand/forecast/assumptions'
import { comingPeaks } from '../../demand/forecast/coming-peaks'
import { addWeeks } from '../../model/calendar'
import { msg, type Message } from '../../model/message'
import { MAX_MONEY } from '../../model/settings'
import { givenStock } from '../../solver/window'
import { forecastCaseOf, samplesParameter } from '../forecast-plan'
import type { StudySpan } from '../sample'
import { SOLVE_PARAMETERS } from '../solving'
import type { Study, StudyCase } from '../study-interface'
import { earlyFindings, fleetFindings } from './fleet-findings'
import { FleetPlanner, modulesAtHubs, type FleetPlan } from './fleet-plans'
import { bestPurchase, type Purchase } from './purchase'
import { seasonOf } from './season'

/** Smaller fleets to show, as shares of the modules in use. */
const SMALLER = [1, 0.95, 0.85]
/** One fleet that is too large by this share shows how the curve continues. */
const LARGER = 0.05
/** The search for the best size ends once its neighbours are within this share of the range, or next to it. */
const MIN_STEP = 1 / 8

export const fleet: Study = {
  name: 'fleet',
  title: msg('fleet.title'),
  question: msg('fleet.question'),
  needs: 'fresh-scenarios',
  defaultWeeks: 13,
  parameters: [
    // The price and the life default to the paper's.
    { name: 'price', label: msg('fleet.parameter.price'), unit: 'money', least: 0, most: MAX_MONEY, default: 2000 },
    {
      name: 'life',
      label: msg('fleet.parameter.life'),
      unit: 'weeks',
      least: 1,
      most: 5200,
      isWhole: true,
      default: 260,
    },
    samplesParameter(100),
    ...SOLVE_PARAMETERS,
  ],
  async run(subject, options, context) {
    const { price, life, samples } = options.parameters
    context.expectSteps(4 + SMALLER.length)
    const forecastCase = await forecastCaseOf(subject, options, context)
    const planner = new FleetPlanner(forecastCase, samples)
    const { owned } = planner
    const purchase: Purchase = { owned, price, life, weeks: forecastCase.span.weeks }

    const start = [...givenStock(forecastCase.instance.network)]
    const today = await context.step(msg('season.step'), start, (report) => planner.planOwned(report))
    const warnings = [...forecastCase.forecaster.warnings, ...unenteredPeaks(subject, forecastCase.span)]
    if (today)
      await context.showEarly({ ...earlyFindings(forecastCase.span, seasonOf(forecastCase, owned, today)), warnings })

    const ample = await context.step(msg('fleet.step.ample'), [start, today], (report) =>
      planner.planAmple(today ?? [], report),
    )
    const tried = new Set([owned])
    const plans = new Map<number, FleetPlan>()
    const priced = await context.step(
      msg('fleet.step.size', { size: owned }),
      [start, today],
      async (report) => today && planner.price(owned, today, report),
    )
    if (priced) plans.set(owned, priced)
    async function trySizes(sizes: readonly number[], expected = 0): Promise<void> {
      const untried = [...new Set(sizes)].filter((size) => !tried.has(size))
      context.expectSteps(untried.length - expected)
      for (const size of untried) {
        const step = msg('fleet.step.size', { size })
        const plan = await context.step(step, ample, (report) => planner.plan(size, ample, report))
        tried.add(size)
        if (plan && (plan.size === size || !plans.has(plan.size))) plans.set(plan.size, plan)
      }
    }

    // The total falls and then rises with the size, so the best lies next to the best so far.
    const enough = planner.enough(ample)
    await trySizes([priced ? enough : Math.max(enough, owned + 1)], 1)
    for (let step = 1 / 2; step >= MIN_STEP; step /= 2) {
      const { size } = bestPurchase([...plans.values()], purchase).cheapest
      const reach = Math.ceil(step * (enough - owned))
      await trySizes([size - reach, size + reach].filter((near) => near > owned && near < enough))
    }
    const inUse = priced ? Math.max(...modulesAtHubs(priced)) : owned
    const smaller = SMALLER.map((part) => Math.floor(part * inUse))
    await trySizes(smaller, SMALLER.length)

    const sorted = [...plans.values()].sort((a, b) => a.size - b.size)
    sorted.push(planner.withIdle(sorted[sorted.length - 1], Math.ceil(LARGER * inUse) || 1))
    return fleetFindings(subject, forecastCase, sorted, purchase, warnings)
  },
}

/** A plan sees past its lookahead only for events, so it would build up late for a peak that is not one. */
function unenteredPeaks({ network, demand }: StudyCase, { from, weeks }: StudySpan): Message[] {
  if (demand.kind !== 'history') return []
  const { history } = assumeDemand(network, demand.history(from))
  return comingPeaks(network, history, from)
    .suggested.filter((peak) => peak.from < addWeeks(from, weeks))
    .map(({ seen, factor }) => msg('season.peak-not-entered', { ...seen, factor, rise: factor - 1 }))
}

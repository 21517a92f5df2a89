/** The check that every plan made from history gets, and that its headline comes from. */
import type { Forecaster } from '../../demand/forecast/forecast'
import type { Network } from '../../model/network'
import type { Plan, PlanCheck, PlanWeek, WeekFigures } from '../../model/plan'
import { sum } from '../../model/statistics'
import { MoveCosts } from '../../solver/moves/move-costs'
import { routeMoves } from '../../solver/moves/route'
import { holdingCost } from '../../solver/window'
import { isSameStock, windowModules } from '../earlier-plan'
import { stockFromIds } from '../plan-report'
import { savingAgainst } from '../yardsticks'
import { estimate, meanOf, pairedDifference } from './estimate'
import { batchMeans, courseOf, MIN_BATCHES, outcomesOn } from './fresh'
import type { Batch, Course, SampledCost, Outcomes, Sampler } from './fresh'
import { sampledGap } from './sampled-gap'
import { validationOf } from './validation'

/** The check's time goes with the hub-periods that it draws, over all its weeks. It draws no more than these. */
const CHECK_VALUES = 4_000_000
/** On a small network it stops at this many scenarios, or at the plan's own number if that is more. */
const ENOUGH_SCENARIOS = 400
/** However large the network, a batch has this many. */
const SMALLEST_BATCH = 4
/** Fewer scenarios than this say too little to be shown, and one batch shows no error. */
const MIN_TOLD = { scenarios: 20, batches: 2 }

export function checkedScenarios(
  { hubs }: Network,
  forecaster: Pick<Forecaster, 'weeks' | 'periods' | 'count'>,
): number {
  const fitting = CHECK_VALUES / (forecaster.weeks * forecaster.periods * hubs.length)
  const wanted = Math.min(fitting, Math.max(ENOUGH_SCENARIOS, forecaster.count))
  return MIN_BATCHES * Math.max(SMALLEST_BATCH, Math.floor(wanted / MIN_BATCHES))
}

type Pricer = Pick<Sampler, 'instance' | 'engine'>
type OutcomesOf = (course: Course) => Outcomes

/** All that is priced: the plan as a whole, and for each week its recourse, moving nothing, and any solved window. */
interface Courses {
  readonly plan: Course
  readonly weeks: readonly { readonly recourse: Course; readonly noMoves: Course; readonly window?: Course }[]
}

/** Yields the check anew as more batches come in, so that an early end still has one. */
export function* checkPlan(plan: Plan, pricer: Pricer, batches: readonly Batch[]): Generator<PlanCheck> {
  const courses = coursesOf(plan, pricer)
  const all = [
    courses.plan,
    ...courses.weeks.flatMap(({ recourse, noMoves, window = [] }) => [recourse, noMoves, window].flat()),
  ]
  const outcomes = new Map(all.map((course): [Course, SampledCost[][]] => [course, []]))
  let scenarios = 0
  for (const [at, batch] of batches.entries()) {
    outcomesOn(pricer, batch, all).forEach((added, course) => outcomes.get(all[course])!.push(added))
    scenarios += batch.count
    if (scenarios < MIN_TOLD.scenarios || at + 1 < MIN_TOLD.batches) continue
    yield checkFrom(plan, pricer.instance.network, courses, (course) => outcomes.get(course)!)
  }
}

function coursesOf(plan: Plan, { instance: { network }, engine }: Pricer): Courses {
  const whole = courseOf(network, plan)
  const start = stockFromIds(network, plan.starting_modules)
  const moveCosts = new MoveCosts(network, true)

  /** As the solver weighed it: with the stocks that it counted on, their moves and the tail. */
  function windowOf(week: PlanWeek, firstWeek: number): Course | undefined {
    const stocks = windowModules(week).map((modules) => stockFromIds(network, modules))
    if (week.window.stop === 'edited' || stocks.length !== week.window.weeks) return undefined
    const repeats = stocks.map((_, at) => (at === stocks.length - 1 ? 1 + network.settings.tail_weeks : 1))
    const moves = stocks
      .slice(1)
      .map((stock, at) => (isSameStock(stocks[at], stock) ? 0 : routeMoves(engine, moveCosts, stocks[at], stock).cost))
    const holding = stocks.map((stock, at) => repeats[at] * holdingCost(network, stock))
    return { firstWeek, stocks, repeats, fixedCost: week.cost.relocation + sum(moves) + sum(holding) }
  }

  const weeks = plan.weeks.map((week, firstWeek) => ({
    recourse: { firstWeek, stocks: [whole.stocks[firstWeek]], fixedCost: 0 },
    noMoves: { firstWeek, stocks: [start], fixedCost: holdingCost(network, start) },
    window: windowOf(week, firstWeek),
  }))
  return { plan: whole, weeks }
}

function checkFrom(plan: Plan, network: Network, courses: Courses, outcomesOf: OutcomesOf): PlanCheck {
  const planned = { cost: plan.total_cost, fixedCost: courses.plan.fixedCost, scenarios: plan.scenarios }
  const weeks = plan.weeks.map((week, at) => weekFigures(week, plan.scenarios, courses.weeks[at], outcomesOf))
  const costs = batchMeans(outcomesOf(courses.plan), 'cost')
  const noMovesByWeek = courses.weeks.map(({ noMoves }) => batchMeans(outcomesOf(noMoves), 'cost'))
  const noMovesCosts = costs.map((_, batch) => sum(noMovesByWeek.map((week) => week[batch])))
  const { low, high } = pairedDifference(noMovesCosts, costs)
  const saving = savingAgainst(
    weeks,
    weeks.map((week) => week.no_moves_cost),
  )
  return {
    ...validationOf(network, planned, outcomesOf(courses.plan)),
    batches: costs.length,
    no_moves_cost: estimate(noMovesCosts, 0),
    saving: { ...saving, low, high, ...(plan.savings.no_moves.breaks_limits && { breaks_limits: true }) },
    gap: Math.max(...weeks.map(({ gap }) => gap)),
    weeks,
  }
}

function weekFigures(
  { week, cost: { holding, relocation }, window: solved }: PlanWeek,
  ownScenarios: number,
  { recourse, noMoves, window }: Courses['weeks'][number],
  outcomesOf: OutcomesOf,
): WeekFigures {
  const mean = (course: Course, figure: keyof SampledCost): number => meanOf(batchMeans(outcomesOf(course), figure))
  const consignment = mean(recourse, 'consignment')
  const pooling = mean(recourse, 'cost') - consignment
  return {
    week,
    cost: { holding, relocation, pooling, consignment, total: holding + relocation + pooling + consignment },
    no_moves_cost: mean(noMoves, 'cost'),
    overflow_risk: mean(recourse, 'overflowRisk'),
    gap: window ? sampledGap(solved, ownScenarios, outcomesOf(window)) : 1,
  }
}

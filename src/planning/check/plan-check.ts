/** The check that every plan made from history gets, and that its headline comes from. */
import { sum } from 'd3-array'
import type { Forecaster } from '../../demand/forecast/forecast'
import type { Network } from '../../model/network'
import type { Plan, PlanCheck, PlanWeek, WeekFigures } from '../../model/plan'
import { MoveCosts } from '../../solver/moves/move-costs'
import { routeMoves } from '../../solver/moves/route'
import { holdingCost, type Stock } from '../../solver/window'
import { isSameStock, windowModules } from '../earlier-plan'
import { stockFromIds } from '../plan-report'
import { savingAgainst } from '../yardsticks'
import { estimate, meanOf, pairedDifference } from './estimate'
import { batchMeans, sequenceOf, MIN_BATCHES, costsOn } from './fresh'
import type { Batch, StockSequence, SampledCost, BatchCosts, Sampler } from './fresh'
import { sampledGap } from './sampled-gap'
import { validationOf } from './validation'

/** The check's time is proportional to the hub-periods that it draws over all its weeks, so they are capped. */
const MAX_HUB_PERIODS = 4_000_000
/** On a small network it stops at this many scenarios, or at the plan's own number if that is more. */
const ENOUGH_SCENARIOS = 400
/** However large the network, a batch has this many. */
const MIN_BATCH_SIZE = 4
/** Fewer scenarios than this say too little to be shown, and one batch shows no error. */
const MIN_REPORTED = { scenarios: 20, batches: 2 }

export function checkedScenarios(
  { hubs }: Network,
  forecaster: Pick<Forecaster, 'weeks' | 'periods' | 'count'>,
): number {
  const fitting = MAX_HUB_PERIODS / (forecaster.weeks * forecaster.periods * hubs.length)
  const wanted = Math.min(fitting, Math.max(ENOUGH_SCENARIOS, forecaster.count))
  return MIN_BATCHES * Math.max(MIN_BATCH_SIZE, Math.floor(wanted / MIN_BATCHES))
}

type Pricer = Pick<Sampler, 'instance' | 'engine'>
type OutcomesOf = (sequence: StockSequence) => BatchCosts

/** All that is priced: the plan as a whole, and for each week its recourse, moving nothing, and any solved window. */
interface Sequences {
  readonly plan: StockSequence
  readonly weeks: readonly {
    readonly recourse: StockSequence
    readonly noMoves: StockSequence
    readonly window?: StockSequence
  }[]
}

/** Yields the check anew as more batches come in, so that an early end still has one. */
export function* checkPlan(plan: Plan, pricer: Pricer, batches: readonly Batch[]): Generator<PlanCheck> {
  const sequences = sequencesOf(plan, pricer)
  const all = [
    sequences.plan,
    ...sequences.weeks.flatMap(({ recourse, noMoves, window = [] }) => [recourse, noMoves, window].flat()),
  ]
  const outcomes = new Map(all.map((sequence): [StockSequence, SampledCost[][]] => [sequence, []]))
  let scenarios = 0
  for (const [at, batch] of batches.entries()) {
    costsOn(pricer, batch, all).forEach((added, sequence) => outcomes.get(all[sequence])!.push(added))
    scenarios += batch.count
    if (scenarios < MIN_REPORTED.scenarios || at + 1 < MIN_REPORTED.batches) continue
    yield checkFrom(plan, pricer.instance.network, sequences, (sequence) => outcomes.get(sequence)!)
  }
}

function sequencesOf(plan: Plan, { instance: { network }, engine }: Pricer): Sequences {
  const whole = sequenceOf(network, plan)
  const start = stockFromIds(network, plan.starting_modules)
  const moveCosts = new MoveCosts(network, true)

  /** As the solver weighed it: with the stocks that it counted on, their moves and the tail. */
  function windowOf(week: PlanWeek, firstWeek: number): StockSequence | undefined {
    const stocks = windowModules(week)
      .slice(0, week.window.weeks)
      .map((modules) => stockFromIds(network, modules))
    if (week.window.stop === 'edited' || stocks.length !== week.window.weeks) return undefined
    const repeats = stocks.map((_, at) =>
      at === stocks.length - 1 ? 1 + (week.outlook ?? network.settings).tail_weeks : 1,
    )
    const laterMoves = (stock: Stock, at: number): number =>
      isSameStock(stocks[at], stock) ? 0 : routeMoves(engine, moveCosts, stocks[at], stock).cost
    const moves =
      week.outlook?.cost ?? week.window.relocation ?? week.cost.relocation + sum(stocks.slice(1).map(laterMoves))
    const holding = stocks.map((stock, at) => repeats[at] * holdingCost(network, stock))
    return { firstWeek, stocks, repeats, fixedCost: moves + sum(holding) }
  }

  const weeks = plan.weeks.map((week, firstWeek) => ({
    recourse: { firstWeek, stocks: [whole.stocks[firstWeek]], fixedCost: 0 },
    noMoves: { firstWeek, stocks: [start], fixedCost: holdingCost(network, start) },
    window: windowOf(week, firstWeek),
  }))
  return { plan: whole, weeks }
}

function checkFrom(plan: Plan, network: Network, sequences: Sequences, outcomesOf: OutcomesOf): PlanCheck {
  const planned = { cost: plan.total_cost, fixedCost: sequences.plan.fixedCost, scenarios: plan.scenarios }
  const weeks = plan.weeks.map((week, at) => weekFigures(week, plan.scenarios, sequences.weeks[at], outcomesOf))
  const costs = batchMeans(outcomesOf(sequences.plan), 'cost')
  const noMovesByWeek = sequences.weeks.map(({ noMoves }) => batchMeans(outcomesOf(noMoves), 'cost'))
  const noMovesCosts = costs.map((_, batch) => sum(noMovesByWeek, (week) => week[batch]))
  const { low, high } = pairedDifference(noMovesCosts, costs)
  const saving = savingAgainst(
    weeks,
    weeks.map((week) => week.no_moves_cost),
  )
  return {
    ...validationOf(network, planned, outcomesOf(sequences.plan)),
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
  { recourse, noMoves, window }: Sequences['weeks'][number],
  outcomesOf: OutcomesOf,
): WeekFigures {
  const mean = (sequence: StockSequence, figure: keyof SampledCost): number =>
    meanOf(batchMeans(outcomesOf(sequence), figure))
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

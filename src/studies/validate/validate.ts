import { range, sum } from 'd3-array'
import { addWeeks } from '../../model/calendar'
import { msg } from '../../model/message'
import { share } from '../../model/statistics'
import type { StudyParameter } from '../../model/study'
import { freshCosts, freshSeed, openHubDays, costsOn, type StockSequence } from '../../planning/check/fresh'
import { validationOf } from '../../planning/check/validation'
import { windowOf } from '../../solver/horizon'
import { givenStock, holdingCost } from '../../solver/window'
import { decidedStocks, decideWeeks, firstWindow, forecastCaseOf, samplesParameter } from '../forecast-plan'
import type { ForecastCase } from '../forecast-plan'
import { gapOf, SOLVE_PARAMETERS } from '../solving'
import type { Study } from '../study-interface'
import { meanDemand, planForCertain, windowStocks } from './information'
import { validateFindings, type Foreseen } from './validate-findings'

const FORESIGHT: StudyParameter = {
  name: 'foresight',
  label: msg('validate.parameter.foresight'),
  unit: 'number',
  least: 2,
  most: 1000,
  isWhole: true,
  default: 20,
}

/** Perfect information saves many per cent, so a coarse gap will do for its many solves. */
const FORESIGHT_GAP = 0.005
/** Beyond the random streams that the batches of fresh scenarios use. */
const FIRST_FORESIGHT_STREAM = 200_000

export const validate: Study = {
  name: 'validate',
  title: msg('validate.title'),
  question: msg('validate.question'),
  needs: 'fresh-scenarios',
  defaultWeeks: 1,
  parameters: [samplesParameter(500), FORESIGHT, ...SOLVE_PARAMETERS],
  async run(subject, options, context) {
    const { samples, foresight } = options.parameters
    context.expectSteps(4 + foresight)
    const forecastCase = await forecastCaseOf(subject, options, context)
    const { instance, forecaster, span, solving } = forecastCase
    const { network } = instance
    const start = givenStock(network)

    const decisions = await context.step(msg('validate.plan'), [...start], (report) =>
      decideWeeks(forecastCase, start, report),
    )
    const decided = decidedStocks(network, decisions)
    const noMoves = { stocks: decisions.map(() => start), fixedCost: span.weeks * holdingCost(network, start) }
    const [plan, kept] = await context.step(msg('validate.plan-on-fresh'), decisions, async () =>
      freshCosts(forecastCase, samples, [decided, noMoves]),
    )
    const hubDays = sum(range(span.weeks), (ahead) => openHubDays(network, addWeeks(span.from, ahead)))
    const overflowDays = sum(decisions, (week) => week.overflowDays)
    const planned = {
      cost: decided.fixedCost + sum(decisions, ({ recourse }) => recourse),
      relocation: sum(decisions, ({ relocation }) => relocation),
      overflowRisk: Math.min(1, share(overflowDays, hubDays)),
    }

    const window = windowOf(network, firstWindow(forecastCase), start)
    const forMean = await context.step(msg('validate.step.mean'), [...start], async () => {
      const weeks = window.weeks.map(({ demand }) => meanDemand(demand, instance.probabilities))
      const solved = await planForCertain(instance, weeks, start, solving)
      return { stocks: solved.best.stocks.map((stock) => [...stock]), gap: gapOf(solved) }
    })
    const inputs = [decisions[0], forMean]
    const compared = inputs
      .map(({ stocks }) => stocks.map((stock) => Int32Array.from(stock)))
      .map((stocks) => windowStocks(forecastCase, window, stocks))
    const [ours, mean] = await context.step(msg('validate.step.both'), inputs, async () =>
      freshCosts(forecastCase, samples, compared),
    )
    const foreseen: Foreseen[] = []
    for (const at of range(foresight)) {
      const step = msg('validate.step.foresight', { scenario: at + 1 })
      foreseen.push(await context.step(step, inputs, () => planWithForesight(forecastCase, compared, at)))
    }

    return validateFindings(forecastCase, {
      planned,
      validation: validationOf(
        network,
        { ...planned, fixedCost: decided.fixedCost, scenarios: forecaster.count },
        plan,
      ),
      fresh: { plan, kept },
      window: { weeks: window.weeks.length, ours, mean, foreseen },
      gaps: { plan: decisions.map(({ gap }) => gap), mean: forMean.gap },
    })
  },
}

/** Plans for one fresh scenario, known beforehand. It may choose one of the `compared` plans; ours is the first. */
async function planWithForesight(
  { instance, forecaster, engine, solving }: ForecastCase,
  compared: readonly StockSequence[],
  scenario: number,
): Promise<Foreseen> {
  const gap = Math.max(solving.gap, FORESIGHT_GAP)
  const drawn = forecaster.draw(1, freshSeed(solving.seed, FIRST_FORESIGHT_STREAM + scenario))
  const weeks = [...drawn].slice(0, compared[0].stocks.length)
  const solved = await planForCertain(instance, weeks, givenStock(instance.network), { ...solving, gap })
  const costs = costsOn({ instance, engine }, { weeks, count: 1 }, compared).map(([{ cost }]) => cost)
  return { ours: costs[0], perfect: Math.min(solved.best.cost, ...costs), gap: gapOf(solved) }
}

import { range } from '../../demand/forecast/statistics'
import { addWeeks } from '../../model/calendar'
import { share, sum } from '../../model/statistics'
import type { StudyParameter } from '../../model/study'
import { loadEngine } from '../../solver/engine/load-engine'
import { windowOf } from '../../solver/horizon'
import { givenStock, holdingCost, type Stock } from '../../solver/window'
import { spanOf } from '../sample'
import type { Study, StudyContext } from '../study'
import { withStock } from '../variants'
import {
  freshOutcomes,
  freshSeed,
  openHubDays,
  outcomesOn,
  type Course,
  type Sampler,
} from '../../planning/check/fresh'
import { meanDemand, planForCertain, windowCourse } from './information'
import { effortOf, gapOf, LOOKAHEAD, samplesParameter, scenarioSource, TIME_LIMIT, type Effort } from '../planning'
import { courseOfDecisions, firstWindow, roll, sceneOf, stockBefore } from '../rolling'
import { validateFindings, type Foreseen } from './validate-findings'
import { validationOf } from '../../planning/check/validation'

const FORESIGHT: StudyParameter = {
  name: 'foresight',
  label: 'Fresh scenarios to plan with perfect information',
  unit: 'number',
  least: 2,
  most: 1000,
  isWhole: true,
  default: 20,
}

/** Perfect information is worth many per cent, so its many solves need not be fine. */
const FORESIGHT_GAP = 0.005
/** Past the streams that pricing draws its batches from. */
const FIRST_FORESIGHT_STREAM = 200_000

export const validate: Study = {
  name: 'validate',
  title: 'Validation',
  question: 'Does the plan hold on demand that it has not seen, and what is planning for uncertainty worth?',
  needs: 'fresh-scenarios',
  defaultWeeks: 1,
  parameters: [samplesParameter(500), FORESIGHT, LOOKAHEAD, TIME_LIMIT],
  async run(subject, options, context) {
    const span = spanOf(subject, options)
    const effort = effortOf(options, context)
    const { samples, foresight } = options.parameters
    context.expectSteps(4 + foresight)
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

    const horizon = { instance, source, weeks: span.weeks, effort }
    const decisions = await context.step('The plan', [...start], (tell) => roll(horizon, tell))
    const course = courseOfDecisions(network, decisions)
    const kept = { stocks: decisions.map(() => start), fixedCost: span.weeks * holdingCost(network, start) }
    const [fresh, freshKept] = await context.step('The plan on fresh scenarios', decisions, async () =>
      freshOutcomes(sampler, samples, [course, kept]),
    )
    const hubDays = sum(range(span.weeks).map((ahead) => openHubDays(network, addWeeks(span.from, ahead))))
    const planned = {
      cost: course.fixedCost + sum(decisions.map(({ recourse }) => recourse)),
      relocation: sum(decisions.map(({ relocation }) => relocation)),
      overflowRisk: Math.min(1, share(sum(decisions.map(({ overflowDays }) => overflowDays)), hubDays)),
    }

    const window = windowOf(network, firstWindow(source, effort), start)
    const forMean = await context.step('The plan for the mean demand', [...start], async () => {
      const weeks = window.weeks.map(({ demand }) => meanDemand(demand, instance.probabilities))
      const solved = await planForCertain(instance, weeks, start, effort)
      return { stocks: solved.best.stocks.map((stock) => [...stock]), gap: gapOf(solved) }
    })
    const rivals = [decisions[0], forMean].map(({ stocks }) =>
      windowCourse(
        sampler,
        window,
        stocks.map((stock): Stock => Int32Array.from(stock)),
      ),
    )
    const inputs = [decisions[0], forMean]
    const [ours, mean] = await context.step('Both plans on fresh scenarios', inputs, async () =>
      freshOutcomes(sampler, samples, rivals),
    )
    const foreseen = await planWithForesight(sampler, rivals, { count: foresight, inputs, effort }, context)

    const findings = validateFindings(network, {
      span,
      scenarios: source.count,
      planned,
      validation: validationOf(network, { ...planned, fixedCost: course.fixedCost, scenarios: source.count }, fresh),
      fresh: { plan: fresh, kept: freshKept },
      window: { weeks: window.weeks.length, ours, mean, foreseen },
      gaps: { plan: decisions.map(({ gap }) => gap), mean: forMean.gap, asked: effort.gap },
    })
    return { ...span, ...findings, warnings: [...source.warnings, ...(findings.warnings ?? [])] }
  },
}

/** `rivals` are our window and others that could have been followed, any of which foresight might also choose. */
async function planWithForesight(
  sampler: Sampler,
  rivals: readonly Course[],
  { count, inputs, effort }: { count: number; inputs: unknown; effort: Effort },
  context: StudyContext,
): Promise<Foreseen[]> {
  const { instance, forecaster, seed } = sampler
  const gap = Math.max(effort.gap, FORESIGHT_GAP)
  const foreseen: Foreseen[] = []
  for (const at of range(count)) {
    const work = async (): Promise<Foreseen> => {
      const drawn = forecaster.draw(1, freshSeed(seed, FIRST_FORESIGHT_STREAM + at))
      const weeks = [...drawn].slice(0, rivals[0].stocks.length)
      const solved = await planForCertain(instance, weeks, givenStock(instance.network), { ...effort, gap })
      const costs = outcomesOn(sampler, { weeks, count: 1 }, rivals).map(([{ cost }]) => cost)
      return { ours: costs[0], perfect: Math.min(solved.best.cost, ...costs), gap: gapOf(solved) }
    }
    foreseen.push(await context.step(`Perfect information, scenario ${at + 1}`, inputs, work))
  }
  return foreseen
}

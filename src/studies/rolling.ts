/** A rolling horizon that holds only its window's scenarios, and keeps only what is needed to price it again. */
import type { Network } from '../model/network'
import type { ScenarioWeek } from '../model/scenarios'
import { sum } from '../model/statistics'
import { buildInstance, windowOf } from '../solver/horizon'
import { givenStock, holdingCost, type Instance, type Stock } from '../solver/window'
import { sampleOf, type Span } from './sample'
import type { SettledOptions, StudyCase, StudyContext, Tell } from './study'
import { deployed } from './variants'
import type { Course } from '../planning/check/fresh'
import { costOfMoves, gapOf, numbered, solveWindow, withSolver, type Effort, type ScenarioSource } from './planning'

/** One week's solve, as plain JSON. */
export interface Decision {
  /** For each week of the window. Only the first is carried out. */
  readonly stocks: readonly (readonly number[])[]
  readonly gap: number
  /** The first week's, on the scenarios that it was planned for. */
  readonly relocation: number
  readonly recourse: number
  readonly overflowDays: number
}

export interface Horizon {
  readonly instance: Instance
  readonly source: ScenarioSource
  readonly weeks: number
  readonly effort: Effort
}

/** The scenarios that `hubshift plan` would draw for its first window. */
export function firstWindow(source: ScenarioSource, { lookahead, seed }: Effort): ScenarioWeek[] {
  const weeks: ScenarioWeek[] = []
  for (const week of source.draw(source.count, seed)) if (weeks.push(week) > lookahead) break
  return weeks
}

export function sceneOf(network: Network, source: ScenarioSource, effort: Effort): Instance {
  return buildInstance(network, { ...numbered(firstWindow(source, effort), source.count), isSample: true })
}

/** The case's own stock, or else the best for the week before. */
export async function stockBefore(
  subject: StudyCase,
  { from }: Span,
  options: SettledOptions,
  context: StudyContext,
): Promise<Stock> {
  if (subject.network.isStockKnown) return givenStock(subject.network)
  context.expectSteps(1)
  const stock = await context.step('Starting stock', {}, async () => {
    const sample = sampleOf(subject, { from, weeks: 1 }, { lookahead: 0, seed: options.seed })
    return [...givenStock(await deployed(subject.network, sample, options, context))]
  })
  return Int32Array.from(stock)
}

/** Plans the weeks from the stock that the instance's network holds, or carries on after those already `decided`. */
export function roll(
  { instance, source, weeks, effort }: Horizon,
  tell: Tell,
  decided: readonly Decision[] = [],
): Promise<Decision[]> {
  const { network } = instance
  const decisions = [...decided]
  return withSolver(instance, effort, async (solver) => {
    const inView: ScenarioWeek[] = []
    let week = 0
    for (const demand of decisions.length < weeks ? source.draw(instance.probabilities.length, effort.seed) : []) {
      if (week++ < decided.length || inView.push(demand) <= effort.lookahead) continue
      await tell(`week ${decisions.length + 1} of ${weeks}`)
      const before = Int32Array.from(decisions.at(-1)?.stocks[0] ?? givenStock(network))
      const solved = await solveWindow(solver, windowOf(network, inView, before), effort)
      const { stocks, firstTransfers, firstRecourse } = solved.best
      decisions.push({
        stocks: stocks.map((stock) => [...stock]),
        gap: gapOf(solved),
        relocation: costOfMoves(network, firstTransfers),
        recourse: firstRecourse.pooling + firstRecourse.consignment,
        overflowDays: sum(firstRecourse.overflowDays),
      })
      if (decisions.length === weeks) break
      inView.shift()
    }
    return decisions
  })
}

export function courseOfDecisions(network: Network, decisions: readonly Decision[]): Course {
  const stocks = decisions.map((decision) => Int32Array.from(decision.stocks[0]))
  return {
    stocks,
    fixedCost: sum(decisions.map(({ relocation }, at) => relocation + holdingCost(network, stocks[at]))),
  }
}

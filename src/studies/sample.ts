/** The scenarios on which a study compares its options. Every option is given the same ones. */
import { range } from 'd3-array'
import type { Message } from '../model/message'
import { forecast } from '../demand/forecast/forecast'
import { addWeeks, weeksBetween, type Week } from '../model/calendar'
import { weekAfter } from '../demand/history/demand-history'
import { InputError } from '../model/problems'
import type { Scenarios, ScenarioWeek } from '../model/scenarios'
import { PAPER_SCENARIO_COUNT } from '../model/settings'
import { weeksFrom } from '../solver/horizon'
import type { DrawRequest, ResolvedOptions, StudyCase } from './study-interface'

/** The weeks that a study reports. */
export interface StudySpan {
  readonly from: Week
  readonly weeks: number
}

export interface StudySample extends StudySpan {
  /** From the first reported week, and past the last by the lookahead where the demand goes that far. */
  readonly scenarios: Scenarios
  /** One week, on which to make the first deployment if the stock is unknown: the week before, or failing that the first. */
  readonly opening: Scenarios
  readonly warnings: readonly Message[]
}

export function spanOf({ demand, network }: StudyCase, { from, weeks, defaultWeeks }: ResolvedOptions): StudySpan {
  if (demand.kind !== 'scenarios') {
    const first = from ?? (demand.kind === 'history' ? weekAfter(demand.history()) : demand.from)
    return { from: first, weeks: weeks ?? defaultWeeks }
  }
  const canSpareWeek = demand.scenarios.weeks.length > (weeks ?? 1)
  const second = !network.isStockKnown && canSpareWeek ? demand.scenarios.weeks[1].week : undefined
  const covered = weeksFrom(demand.scenarios, from ?? second, weeks ?? 1)
  return { from: covered[0].week, weeks: weeks ?? Math.min(defaultWeeks, covered.length) }
}

/** The most weeks past the first that a window can weigh: a case's own scenarios end, and a draw does not. */
export function longestLookahead({ demand }: StudyCase, { from }: StudySpan): number {
  return demand.kind === 'scenarios' ? weeksFrom(demand.scenarios, from, 1).length - 1 : Infinity
}

/**
 * The case's own scenarios if it has them, and otherwise a draw. `count` and `seed` are only for a draw. A sample that
 * `isRolling` is for rolling plans alone, one at a time, and may hold only a window in memory.
 */
export function sampleOf(
  subject: StudyCase,
  { from, weeks }: StudySpan,
  {
    lookahead,
    seed,
    isRolling,
    count = subject.network.settings.scenario_count ?? PAPER_SCENARIO_COUNT,
  }: { lookahead: number; seed: number; count?: number; isRolling?: boolean },
): StudySample {
  const { demand, network } = subject
  if (demand.kind === 'scenarios') {
    const { names, weeks: all } = demand.scenarios
    const first = weeksBetween(all[0].week, from)
    const scenarios = { names, weeks: all.slice(first, first + weeks + lookahead) }
    return { from, weeks, scenarios, opening: { names, weeks: [all[Math.max(0, first - 1)]] }, warnings: [] }
  }
  const windowWeeks = isRolling ? 1 + lookahead : undefined
  const { scenarios, warnings } = drawFresh(subject, { from, weeks: weeks + lookahead, count, seed, windowWeeks })
  let opening: Scenarios = { ...scenarios, weeks: scenarios.weeks.slice(0, 1) }
  try {
    if (!network.isStockKnown)
      opening = drawFresh(subject, { from: addWeeks(from, -1), weeks: 1, count, seed }).scenarios
  } catch (error) {
    // A history can be just long enough to forecast the first week, and too short for the week before.
    if (!(error instanceof InputError)) throw error
  }
  return { from, weeks, scenarios, opening, warnings }
}

/** Fresh scenarios, for a study that `needs` them. A forecast looks at no history from `from` on. */
function drawFresh(
  { demand, network }: StudyCase,
  request: DrawRequest,
): { scenarios: Scenarios; warnings: readonly Message[] } {
  if (demand.kind === 'scenarios') throw new Error("A case's own scenarios cannot be drawn afresh.")
  if (demand.kind === 'process') return { scenarios: demand.draw(request), warnings: [] }
  const settings = { ...network.settings, scenario_count: request.count }
  return forecast({ ...network, settings }, demand.history(request.from), request)
}

/** Scenarios named "1" to `count`, as a forecast names them. */
export function numbered(weeks: readonly ScenarioWeek[], count: number): Scenarios {
  return { names: range(1, count + 1).map(String), weeks }
}

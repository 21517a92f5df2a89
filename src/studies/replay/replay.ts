import { range } from '../../demand/forecast/statistics'
import { addWeeks, dateOf, dayOf, mondayOf, weeksBetween } from '../../model/calendar'
import type { DemandHistory } from '../../demand/history/demand-history'
import { formatDate } from '../../text/format'
import { counted, InputError } from '../../model/problems'
import { loadEngine } from '../../solver/engine/load-engine'
import { MoveCosts } from '../../solver/moves/move-costs'
import type { Span } from '../sample'
import type { SettledOptions, Study } from '../study'
import { foresee } from './foresight'
import { effortOf, LOOKAHEAD, numbered, TIME_LIMIT } from '../planning'
import { evenlyWeighted, whatCame } from './replay-bill'
import { replayFindings } from './replay-findings'
import { byPolicy, firstStock, replayWeek, type ReplayedWeek } from './replay-week'

/** Unless told where to start, a replay leaves this many weeks, or half of a short history, to size the first stock. */
const WEEKS_BEFORE = 8

export const replay: Study = {
  name: 'replay',
  title: 'Replay',
  question: 'What would planning with hubshift have saved, week by week through the real history?',
  needs: 'history',
  defaultWeeks: 52,
  parameters: [LOOKAHEAD, TIME_LIMIT],
  async run({ network, demand }, options, context) {
    if (demand.kind !== 'history') throw new Error('A replay was started without a history.')
    const whole = demand.history()
    const span = replayedSpan(whole, options)
    const effort = effortOf(options, context)
    const { engine } = await loadEngine(context.paths)
    const moveCosts = new MoveCosts(network, true)
    const replayer = { network, effort, engine, moveCosts }
    const first = firstStock(replayer, demand.history(span.from), span.from)
    const realWeeks = range(span.weeks).map((ahead) => whatCame(network, whole, addWeeks(span.from, ahead)))
    const demands = realWeeks.map((real) => real.demand)
    const tariff = { instance: evenlyWeighted(network, numbered(demands, 1)), moveCosts, engine }
    context.expectSteps(span.weeks + 1)
    const weeks: ReplayedWeek[] = []
    for (const real of realWeeks) {
      const { week } = real.demand
      const before = byPolicy((policy) => Int32Array.from(weeks.at(-1)?.policies[policy].stock ?? first))
      const inputs = byPolicy((policy) => [...before[policy]])
      const work = (): Promise<ReplayedWeek> =>
        replayWeek(replayer, { week, past: demand.history(week), real, tariff }, { first, before })
      weeks.push(await context.step(`Week of ${formatDate(week)}`, inputs, work))
    }
    const foresight = await context.step('Perfect foresight', [...first], (tell) =>
      foresee(tariff, demands, first, effort, tell),
    )
    return { ...span, ...replayFindings(network, { first, weeks, foresight }, effort) }
  },
}

/** By default the latest weeks. The history's last week counts if it reaches its Friday. */
function replayedSpan({ firstDay, days }: DemandHistory, { from, weeks, defaultWeeks }: SettledOptions): Span {
  const lastDay = firstDay + days - 1
  const [earliest, end] = [dateOf(mondayOf(firstDay) + 7), dateOf(mondayOf(lastDay + 3))]
  const most = weeksBetween(earliest, end)
  const covered = `The history runs from ${dateOf(firstDay)} to ${dateOf(lastDay)}`
  if (days === 0) throw new InputError('The history has no parcels to replay. Add a carrier export.')
  if (most < 1) {
    throw new InputError(`${covered}. A replay needs a week to learn from and one to replay. Add earlier exports.`)
  }
  if (from !== undefined && (dayOf(from) <= firstDay || from >= end)) {
    throw new InputError(
      `${covered}, so a replay cannot start on ${from}. Choose a Monday from ${earliest} to ${addWeeks(end, -1)}.`,
    )
  }
  const available = from === undefined ? most : weeksBetween(from, end)
  if (weeks !== undefined && weeks > available) {
    throw new InputError(
      `${covered}, too short to replay ${counted(weeks, 'week')}${from ? ` from ${from}` : ''}. ` +
        `Ask for at most ${available}.`,
    )
  }
  if (from !== undefined) return { from, weeks: weeks ?? Math.min(defaultWeeks, available) }
  const count = weeks ?? Math.min(defaultWeeks, Math.max(most + 1 - WEEKS_BEFORE, Math.ceil(most / 2)))
  return { from: addWeeks(end, -count), weeks: count }
}

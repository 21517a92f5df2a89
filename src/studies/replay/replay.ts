import { range } from 'd3-array'
import { addWeeks, dateOf, dayOf, mondayOf, weeksBetween } from '../../model/calendar'
import type { DemandHistory } from '../../demand/history/demand-history'
import { msg } from '../../model/message'
import { InputError } from '../../model/problems'
import { loadEngine } from '../../solver/engine/load-engine'
import { MoveCosts } from '../../solver/moves/move-costs'
import { label } from '../findings'
import { numbered, type StudySpan } from '../sample'
import type { ResolvedOptions, Study } from '../study-interface'
import { solveWithForesight } from './foresight'
import { SOLVE_PARAMETERS, solveOptionsOf } from '../solving'
import { evenlyWeighted, realWeekOf } from './replay-bill'
import { replayFindings } from './replay-findings'
import { byPolicy, firstStock, replayWeek, type ReplayedWeek } from './replay-week'

/** By default a replay leaves this many weeks, or half of a short history, to size the first stock. */
const WEEKS_BEFORE = 8

export const replay: Study = {
  name: 'replay',
  title: msg('replay.title'),
  question: msg('replay.question'),
  needs: 'history',
  defaultWeeks: 52,
  parameters: SOLVE_PARAMETERS,
  async run({ network, demand }, options, context) {
    if (demand.kind !== 'history') throw new Error('A replay was started without a history.')
    const whole = demand.history()
    const span = replayedSpan(whole, options)
    const solving = solveOptionsOf(options, context)
    const { engine } = await loadEngine(context.paths)
    const moveCosts = new MoveCosts(network, true)
    const replayer = { network, solving, engine, moveCosts }
    const first = firstStock(replayer, demand.history(span.from), span.from)
    const realWeeks = range(span.weeks).map((ahead) => realWeekOf(network, whole, addWeeks(span.from, ahead)))
    const demands = realWeeks.map((real) => real.demand)
    const pricing = { instance: evenlyWeighted(network, numbered(demands, 1)), moveCosts, engine }
    context.expectSteps(span.weeks + 1)
    const weeks: ReplayedWeek[] = []
    for (const real of realWeeks) {
      const { week } = real.demand
      const before = byPolicy((policy) => Int32Array.from(weeks.at(-1)?.policies[policy].stock ?? first))
      const inputs = byPolicy((policy) => [...before[policy]])
      const work = (): Promise<ReplayedWeek> =>
        replayWeek(replayer, { week, past: demand.history(week), real, pricing }, { first, before })
      weeks.push(await context.step(msg('replay.step.week', { week }), inputs, work))
    }
    const foresight = await context.step(label('foresight'), [...first], (report) =>
      solveWithForesight(pricing, demands, first, solving, report),
    )
    return { ...span, ...replayFindings(network, { first, weeks, foresight }, solving) }
  },
}

/** By default the latest weeks. The history's last week counts if it reaches its Friday. */
function replayedSpan({ firstDay, days }: DemandHistory, { from, weeks, defaultWeeks }: ResolvedOptions): StudySpan {
  const lastDay = firstDay + days - 1
  const [earliest, end] = [dateOf(mondayOf(firstDay) + 7), dateOf(mondayOf(lastDay + 3))]
  const most = weeksBetween(earliest, end)
  const covered = { first: dateOf(firstDay), last: dateOf(lastDay) }
  if (days === 0) throw new InputError(msg('replay.no-parcels'))
  if (most < 1) throw new InputError(msg('replay.history-too-short', covered))
  if (from !== undefined && (dayOf(from) <= firstDay || from >= end)) {
    throw new InputError(msg('replay.start-outside-history', { ...covered, from, earliest, latest: addWeeks(end, -1) }))
  }
  const available = from === undefined ? most : weeksBetween(from, end)
  if (weeks !== undefined && weeks > available) {
    const asked = { ...covered, weeks, available }
    throw new InputError(
      from ? msg('replay.too-many-weeks-from', { ...asked, from }) : msg('replay.too-many-weeks', asked),
    )
  }
  if (from !== undefined) return { from, weeks: weeks ?? Math.min(defaultWeeks, available) }
  const count = weeks ?? Math.min(defaultWeeks, Math.max(most + 1 - WEEKS_BEFORE, Math.ceil(most / 2)))
  return { from: addWeeks(end, -count), weeks: count }
}

import { range } from 'd3-array'
import { addWeeks, dateOf, dayOf, mondayOf, weeksBetween, type Week } from '../../model/calendar'
import { describeTurnedAway } from '../../demand/forecast/assumptions'
import { withTurnedAway, type RestoredHistory } from '../../demand/full-hubs/turned-away'
import { describeFindings } from '../../demand/history/describe-findings'
import type { DemandHistory } from '../../demand/history/demand-history'
import { msg, someOf, type Message } from '../../model/message'
import type { Network } from '../../model/network'
import { InputError } from '../../model/problems'
import { loadEngine } from '../../solver/engine/load-engine'
import { MoveCosts } from '../../solver/moves/move-costs'
import { applicable, label } from '../findings'
import { pricedByTheModule } from '../relocation'
import { numbered, type StudySpan } from '../sample'
import type { ResolvedOptions, Study } from '../study-interface'
import { solveWithForesight } from './foresight'
import { knownBefore, withFirstParcels, withRecordedStock } from './known-network'
import { SOLVE_PARAMETERS, solveOptionsOf } from '../solving'
import { evenlyWeighted, realWeekOf } from './replay-bill'
import { replayFindings } from './replay-findings'
import { byPolicy, firstStock, replayWeek, type ReplayedWeek, type Replayer } from './replay-week'

/** By default a replay leaves this many weeks, or half of a short history, to size the first stock. */
const WEEKS_BEFORE = 8

export const replay: Study = {
  name: 'replay',
  title: msg('replay.title'),
  question: msg('replay.question'),
  needs: 'history',
  defaultWeeks: 52,
  parameters: SOLVE_PARAMETERS,
  async run({ network: listed, demand }, options, context) {
    if (demand.kind !== 'history') throw new Error('A replay was started without a history.')
    const historyBefore = (week?: Week): RestoredHistory =>
      withTurnedAway(withRecordedStock(listed), demand.history(week))
    const whole = historyBefore()
    const span = replayedSpan(whole, options)
    const atStart = historyBefore(span.from)
    const network = withFirstParcels(listed, whole, atStart)
    const solving = solveOptionsOf(options, context)
    const { engine } = await loadEngine(context.paths)
    const moveCosts = new MoveCosts(pricedByTheModule(network), true)
    const replayerIn = (week: Week): Replayer => ({ network: knownBefore(network, week), solving, engine, moveCosts })
    const first = firstStock({ network, solving, engine, moveCosts }, atStart, span.from)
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
        replayWeek(replayerIn(week), { week, past: historyBefore(week), real, pricing }, { first, before })
      weeks.push(await context.step(msg('replay.step.week', { week }), inputs, work))
    }
    const foresight = await context.step(label('foresight'), [...first], (report) =>
      solveWithForesight(pricing, demands, first, solving, report),
    )
    const findings = replayFindings(network, { first, weeks, foresight }, solving)
    return { ...span, ...findings, notes: [...findings.notes, ...assumptionNotes(network, whole)] }
  },
}

function assumptionNotes(network: Network, whole: RestoredHistory): Message[] {
  const unopened = network.hubs.filter((hub) => hub.assumedOpens).map(({ name }) => name)
  const lines = [...describeFindings(whole.findings, network.hubs), ...describeTurnedAway(network, whole)]
  return applicable([
    unopened.length > 0 && msg('replay.note.unopened', { hubs: someOf(unopened) }),
    ...lines.map((assumed) => msg('study.assumed', { assumed })),
  ])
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

/** The jobs behind the Demand screen. Each is sent the network's demand in parts. */
import type { Backtest, PlaceOutlook } from '../../api/demand'
import { backtest } from '../../forecast/backtest'
import { forecast } from '../../forecast/forecast'
import { reviewLastWeek, type WeekReview } from '../../forecast/review'
import { summariseDemand, type PlaceSummary } from '../../forecast/summary'
import { describeBacktest, METHOD_LABELS } from '../../forecast/verdict'
import type { Week } from '../../model/calendar'
import type { DemandHistory } from '../../model/demand-history'
import { demandHistory } from '../../model/history'
import { completeNetwork, type Network } from '../../model/network'
import { DEFAULT_PLAN_OPTIONS } from '../../model/plan'
import { InputError } from '../../model/problems'
import type { NetworkTables } from '../../model/tables'
import type { JobContext } from '../jobs/protocol'
import type { DemandPart } from '../load-case'

const WEEKS_AHEAD = 4

/** A plan's usual seed, so that the screen shows the very scenarios that a plan is made from. */
const { seed } = DEFAULT_PLAN_OPTIONS

export interface DemandRequest {
  readonly tables: NetworkTables
  readonly from: Week
}

/** The charts stay JSON text until they are asked for, which spares the main process a million small values. */
export type PlaceCharts = Omit<PlaceOutlook, 'capacity'> & { readonly json: string }

export interface Outlook {
  readonly weeks: number
  readonly hubs: readonly PlaceCharts[]
  readonly cells: readonly PlaceCharts[]
  readonly network: PlaceCharts
  readonly warnings: readonly string[]
}

function historyIn(parts: readonly DemandPart[], network: Network): DemandHistory {
  const blocks = parts.flatMap((part) => ('history' in part ? [part.history] : []))
  return demandHistory(blocks, network)
}

export function outlookJob({ tables, from }: DemandRequest, { parts }: JobContext<never, DemandPart>): Outlook {
  const network = completeNetwork(tables)
  const history = historyIn(parts, network)
  const imported = parts.filter((part) => 'scenarioWeek' in part)
  const weeks = imported.map(({ scenarioWeek }) => scenarioWeek)
  const made =
    imported.length > 0
      ? { scenarios: { names: imported[0].scenarioNames, weeks }, warnings: [] }
      : forecast(network, history, { from, weeks: WEEKS_AHEAD, seed })
  const summary = summariseDemand(network, made, history.days > 0 ? history : undefined)
  const charts = ({ recentPeak, ...place }: PlaceSummary): PlaceCharts => {
    return { recentPeak, nextPeak: place.forecastWeeks[0], json: JSON.stringify(place) }
  }
  return {
    weeks: made.scenarios.weeks.length,
    hubs: summary.hubs.map(charts),
    cells: summary.cells.map(charts),
    network: charts(summary.network),
    warnings: made.warnings,
  }
}

export function reviewJob({ tables }: DemandRequest, { parts }: JobContext<never, DemandPart>): WeekReview | null {
  const network = completeNetwork(tables)
  return reviewLastWeek(network, historyIn(parts, network), seed) ?? null
}

/** Its events are the share done. */
export function backtestJob({ tables }: DemandRequest, { parts, report }: JobContext<number, DemandPart>): Backtest {
  const network = completeNetwork(tables)
  try {
    const result = backtest(network, historyIn(parts, network), {
      seed,
      onProgress: (done, of) => void report(done / of),
    })
    return {
      sentence: describeBacktest(result),
      methods: result.rows.map((row) => ({ ...row, label: METHOD_LABELS[row.method] })),
      weeks: result.weeks.map(({ week, rows }) => ({ ...rows[0], week })),
    }
  } catch (error) {
    if (error instanceof InputError) return { sentence: error.message, methods: [], weeks: [] }
    throw error
  }
}

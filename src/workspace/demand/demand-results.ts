/** The results of the jobs that read a network's demand. Each is kept until what it was made from changes. */
import type { JobResult } from '../../jobs/job-table'
import { runJob } from '../../jobs/run-job'
import { msg } from '../../model/message'
import { digestOfText } from '../../store/documents'
import { demandParts } from '../imports/blocks'
import { demandOf, recordOf } from '../networks/current'
import { perWorkspace, type Context } from '../service/context'
import { stockPositionOf } from '../stock/ledger'
import { pastStockOf, tablesToPlan } from '../stock/past-stock'

type DemandJob = 'outlook' | 'review' | 'backtest' | 'findings'

interface Kept {
  readonly inputs: string
  readonly result: Promise<unknown>
  readonly superseded: AbortController
}

const results = perWorkspace(() => new Map<string, Kept>())

/** Null while there is no demand for the job to read. A job whose inputs change while it runs is stopped. */
export function resultOf<Kind extends DemandJob>(
  context: Context,
  networkId: number,
  kind: Kind,
): Promise<JobResult<Kind>> | null {
  const { store, jobs } = context
  const { allImports, historyImports, firstWeek: from } = demandOf(context, recordOf(context, networkId).id)
  const imports = kind === 'outlook' ? allImports : historyImports
  if (from === null || imports.length === 0) return null
  const { settings, hubs, cells, events, rules } = store.networks.digests(networkId)
  const [ofForecast, stock] = [kind === 'findings' ? [] : [rules], stockAsForecastSeesIt(context, networkId)]
  const inputs = [settings, hubs, cells, events, stock, ...ofForecast, ...imports.map(({ id }) => id)].join()
  const [kept, key] = [results(context), `${kind} ${networkId}`]
  if (kept.get(key)?.inputs !== inputs) {
    kept.get(key)?.superseded.abort()
    const superseded = new AbortController()
    const tables = tablesToPlan(context, networkId)
    const label = msg(`network.forecasting.${kind as DemandJob}`)
    const result = jobs.track(
      { kind: kind === 'backtest' ? kind : 'forecast', label, networkId },
      ({ signal, advance }) => {
        signal.addEventListener('abort', () => superseded.abort())
        const parts = demandParts(context, imports, tables)
        return runJob<DemandJob>(
          jobs.launcher,
          kind,
          { tables, from },
          { parts, signal: superseded.signal, onEvent: advance },
        )
      },
    )
    kept.set(key, { inputs, result, superseded })
    result.catch(() => kept.get(key)?.result === result && kept.delete(key))
  }
  return kept.get(key)!.result as Promise<JobResult<Kind>>
}

/** The stock during the history, and which sites have been stocked or emptied since. Most orders change neither. */
function stockAsForecastSeesIt(context: Context, networkId: number): string {
  const { expected, isKnown } = stockPositionOf(context, networkId)
  const past = new Map([...pastStockOf(context, networkId)].filter(([, steps]) => steps.some(({ modules }) => modules)))
  const newlyStocked = [...expected].flatMap(([site, modules]) => (modules > 0 && !past.has(site) ? site : []))
  const emptied = [...past.keys()].filter((site) => !expected.get(site))
  return digestOfText(JSON.stringify([isKnown, [...past], newlyStocked.sort(), emptied.sort()]))
}

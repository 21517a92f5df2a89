/** Starting and stopping plans. */
import { version } from '../../../package.json'
import type { Answer, CheckedRequest } from '../../api/contract'
import { formatDate } from '../../model/format'
import type { Plan, SolveProgress } from '../../model/plan'
import { counted } from '../../model/problems'
import type { RunEnding } from '../../store/runs'
import { demandParts } from '../imports/blocks'
import type { DemandPart } from '../load-case'
import { demandOf, tablesOf, weeksOf, withStock } from '../networks/current'
import { runPlan } from '../plan/run-plan'
import { write, type Context } from '../service/context'
import { badField, conflict, failureOf } from '../service/failures'
import { positionOf, stockDigest } from '../stock/ledger'
import { failedOutcome, outcomeOf, type RunOutcome } from './outcome'
import { liveConvergence, runOf } from './run-calls'

const PROGRESS_EVERY_MS = 200

type Solve = (signal: AbortSignal, onProgress: (point: SolveProgress) => void) => Promise<Plan>

export function startPlan(context: Context, request: CheckedRequest<'startPlan'>): Answer<'startPlan'> {
  const { networkId, name: givenName, ...chosen } = request
  const { store, jobs } = context
  const { expected, isKnown, open } = positionOf(context, networkId)
  const { imports, history, plannableWeeks, kind } = demandOf(context, networkId)
  if (!plannableWeeks) throw conflict('There is no history to plan from yet. Import a carrier export first.')
  if (jobs.list().some((job) => job.kind === 'plan' && job.networkId === networkId)) {
    throw conflict('A plan of this network is already running. Wait for it, or stop it.')
  }
  const options = { ...chosen, from: chosen.from ?? weeksOf(context, networkId)!.next }
  const { first, last } = plannableWeeks
  if (options.from < first || options.from > (last ?? options.from)) {
    throw badField(
      'from',
      `Choose a week from ${first}${last ? ` to ${last}` : ' on'}, as the ${kind} cannot serve another.`,
    )
  }

  const name =
    givenName ??
    `${options.weeks === 1 ? 'Week of' : `${counted(options.weeks, 'week')} from`} ${formatDate(options.from)}`
  const inputs = {
    version,
    options,
    importIds: imports.map(({ id }) => id),
    historyTo: kind === 'history' ? history!.to : null,
    openOrders: open.map(({ number }) => number),
    isStockKnown: isKnown,
    stockDigest: stockDigest(expected, isKnown),
  }
  const tables = withStock(tablesOf(context, networkId), expected, isKnown)
  const parts = (): Iterable<DemandPart> => demandParts(context, imports, tables)
  const runId = write(context, networkId, () =>
    store.runs.start({ networkId, name, inputs, tables: store.networks.digests(networkId) }, expected),
  )
  const solve: Solve = (signal, onProgress) =>
    runPlan(jobs.launcher, { source: { kind: 'tables', tables }, options }, { parts, signal, onProgress })
  jobs
    .track({ kind: 'plan', label: `Planning: ${name}`, networkId, runId }, async ({ signal }) => {
      endRun(context, networkId, runId, await follow(context, runId, solve, signal))
    })
    .catch(context.logFault)
  return { runId }
}

/** Passes the solve's progress on, a few times a second, and says how it ended. It never rejects. */
async function follow(
  context: Context,
  runId: number,
  solve: Solve,
  signal: AbortSignal,
): Promise<RunEnding<RunOutcome>> {
  const convergence: SolveProgress[] = []
  liveConvergence(context).set(runId, convergence)
  let first = 0
  const announce = (): void => {
    if (first < convergence.length)
      context.emit({ type: 'run-progress', runId, first, points: convergence.slice(first) })
    first = convergence.length
  }
  const timer = setInterval(announce, PROGRESS_EVERY_MS)
  try {
    const plan = await solve(signal, (point) => convergence.push(point))
    return { status: signal.aborted ? 'stopped' : 'done', plan, outcome: outcomeOf(plan), convergence }
  } catch (error) {
    if (signal.aborted) return { status: 'cancelled', plan: null, outcome: failedOutcome(null), convergence }
    const failure = failureOf(error)
    if (failure.code === 'fault') context.logFault(error)
    return { status: 'failed', plan: null, outcome: failedOutcome(failure), convergence }
  } finally {
    clearInterval(timer)
    announce()
    liveConvergence(context).delete(runId)
  }
}

function endRun(context: Context, networkId: number, runId: number, ending: RunEnding<RunOutcome>): void {
  const end = (how: RunEnding<RunOutcome>): void => {
    write(context, networkId, () => context.store.runs.end(runId, how))
    context.emit({ type: 'run-ended', networkId, runId, status: how.status })
  }
  try {
    end(ending)
  } catch (error) {
    // A disk that is too full for the plan may still take the news of it.
    end({ status: 'failed', plan: null, outcome: failedOutcome(failureOf(error)), convergence: [] })
  }
}

export function stopRun(context: Context, { runId }: CheckedRequest<'stopRun'>): Promise<void> {
  const { id } = runOf(context, runId)
  return context.jobs.stop((job) => job.runId === id)
}

import { UNCHECKED } from '../../model/headline'
import { gapBetween, type Plan, type SolveProgress, type StopReason } from '../../model/plan'
import type { PlanOrigin } from '../../model/recorded-input'
import { counted, InputError, listSome } from '../../model/problems'
import type { NetworkTables } from '../../model/tables'
import { withValidation } from '../../planning/check/verdict'
import type { JobLauncher } from '../protocol'
import { JobStopped, runJob } from '../run-job'
import type { DemandPart } from '../cases/load-case'
import { lacksReasons, LAST_REASONS_MS, tryPricingReasons, withSomeReasons } from './last-reasons'
import type { PlanEvent, PlanRequest } from './plan-job'

export interface PlanControl {
  /** The demand, for a source that is not a folder. An overrun time limit makes a second job, so it may be called again. */
  readonly parts?: () => Iterable<DemandPart>
  readonly onLoaded?: (tables: NetworkTables, origin: PlanOrigin, readSeconds: number) => void
  readonly onProgress?: (progress: SolveProgress) => void
  /** Ends the work at once, with the best plan so far. */
  readonly signal?: AbortSignal
}

/** How long past its time limit a window may run before its job is killed. */
const GRACE_MS = 1200
/** How long the check on fresh scenarios may take when the last window has used up its time. */
const CHECK_GRACE_MS = 300
const LONGEST_TIMER_MS = 2 ** 31 - 1

/**
 * Plans in a job, and keeps the best plan that it has reported. HiGHS can overrun a time limit and cannot be
 * interrupted, so that plan is the answer whenever the job has to be killed. Rejects with an `InputError` if there is none.
 */
export async function runPlan(launcher: JobLauncher, request: PlanRequest, control: PlanControl = {}): Promise<Plan> {
  const startedAt = performance.now()
  let loaded: { tables: NetworkTables; ms: number } | undefined
  const onLoaded: PlanControl['onLoaded'] = (...args) => {
    loaded ??= { tables: args[0], ms: performance.now() - startedAt }
    control.onLoaded?.(...args)
  }
  let plan = await solve(launcher, request, { ...control, onLoaded })
  // A plan that is resumed can be stopped before its case is read.
  if (!loaded) return request.source.kind === 'tables' ? withSomeReasons(plan, request.source.tables) : plan
  if (control.signal?.aborted && lacksReasons(plan) && loaded.ms < LAST_REASONS_MS) {
    plan = await tryPricingReasons(launcher, request, plan, control.parts?.())
  }
  return withSomeReasons(plan, loaded.tables)
}

async function solve(launcher: JobLauncher, request: PlanRequest, control: PlanControl): Promise<Plan> {
  for (let { resume } = request; ;) {
    const { plan, killedFor, isFromHistory } = await attempt(launcher, { ...request, resume }, control)
    if (!plan) {
      throw new InputError(
        killedFor === 'interrupted'
          ? 'Stopped before there was a plan.'
          : 'The time limit ran out before there was a plan. Allow more time.',
      )
    }
    const canGoOn = killedFor === 'time-limit' && plan.weeks.length > (resume?.weeks.length ?? 0)
    if (!canGoOn || plan.weeks.length === request.options.weeks) {
      const stopped = withStopWarnings(plan, request, killedFor)
      return isFromHistory && !plan.validation ? { ...stopped, warnings: [...stopped.warnings, UNCHECKED] } : stopped
    }
    resume = plan
  }
}

type Kill = Exclude<StopReason, 'gap-reached'>

async function attempt(
  launcher: JobLauncher,
  request: PlanRequest,
  { parts, onLoaded, onProgress, signal }: PlanControl,
): Promise<{ plan?: Plan; killedFor?: Kill; isFromHistory: boolean }> {
  const killer = new AbortController()
  const interrupt = (): void => killer.abort('interrupted' satisfies Kill)
  let plan = request.resume
  let solved: Plan | undefined
  let isFromHistory = false
  let latest: { progress: SolveProgress; heardAt: number } | undefined
  let windowEndsAt = Infinity
  let watchdog: NodeJS.Timeout | undefined

  function killIn(ms: number): void {
    clearTimeout(watchdog)
    if (ms < LONGEST_TIMER_MS) watchdog = setTimeout(() => killer.abort('time-limit' satisfies Kill), ms)
  }

  function hear(event: PlanEvent): void {
    switch (event.type) {
      case 'loaded':
        isFromHistory = event.isFromHistory
        return onLoaded?.(event.tables, event.origin, event.readSeconds)
      case 'news':
        if (event.progress.weekNumber !== latest?.progress.weekNumber) {
          const limitMs = 1000 * (request.options.timeLimitSeconds ?? Infinity)
          windowEndsAt = performance.now() + limitMs
          killIn(limitMs + GRACE_MS)
        }
        latest = { progress: event.progress, heardAt: performance.now() }
        plan = event.plan ?? plan
        return onProgress?.(event.progress)
      case 'explaining':
        plan = solved = event.plan
        return
      case 'solved': {
        plan = solved = event.plan
        const leftMs = windowEndsAt - performance.now()
        return killIn(Math.min(leftMs + GRACE_MS, Math.max(leftMs, CHECK_GRACE_MS)))
      }
      case 'checked':
        plan = withValidation(solved!, event.validation)
    }
  }

  if (signal?.aborted) interrupt()
  signal?.addEventListener('abort', interrupt)
  try {
    const control = { parts: parts?.(), onEvent: hear, signal: killer.signal }
    return { plan: await runJob(launcher, 'plan', request, control), isFromHistory }
  } catch (error) {
    if (!(error instanceof JobStopped)) throw error
    // Cutting the reasons or the check short changes no move.
    if (solved) return { plan, isFromHistory }
    const killedFor = killer.signal.reason as Kill
    if (!plan || !latest) return { plan, killedFor, isFromHistory }
    const solve_seconds = latest.progress.seconds + (performance.now() - latest.heardAt) / 1000
    return { plan: { ...stoppedAt(plan, latest.progress, killedFor), solve_seconds }, killedFor, isFromHistory }
  } finally {
    clearTimeout(watchdog)
    signal?.removeEventListener('abort', interrupt)
  }
}

/** Gives the week that was being solved the last bound heard, and the reason why it went no further. */
function stoppedAt(plan: Plan, progress: SolveProgress, stop: Kill): Plan {
  const weeks = plan.weeks.map((week) => {
    if (week.window.stop !== 'interrupted') return week
    const { cost } = week.window
    const bound = Math.min(cost, Math.max(week.window.bound, progress.week === week.week ? progress.bound : 0))
    return { ...week, window: { ...week.window, bound, gap: gapBetween(cost, bound), stop } }
  })
  return { ...plan, weeks }
}

function withStopWarnings(plan: Plan, { options, edit }: PlanRequest, killedFor: Kill | undefined): Plan {
  if (edit && !edit.replans) return plan
  const warnings = [...plan.warnings]
  const timedOut = plan.weeks.filter(({ window }) => window.stop === 'time-limit').map(({ week }) => week)
  if (timedOut.length > 0) {
    const weeks = timedOut.length > 1 ? 'weeks' : 'week'
    warnings.push(
      `The time limit ended the search for the ${weeks} of ${listSome(timedOut)}, so a cheaper plan may exist.`,
    )
  }
  const covered = plan.weeks.length < options.weeks ? `${plan.weeks.length} of ` : ''
  const extent = `${covered}the ${counted(options.weeks, 'week')} asked for`
  if (killedFor === 'interrupted')
    warnings.push(`Stopped early: this is the best plan so far, and it covers ${extent}.`)
  else if (plan.weeks.length < options.weeks) {
    warnings.push(`The time limit ran out before the next week had any plan, so this one covers ${extent}.`)
  }
  return { ...plan, warnings }
}

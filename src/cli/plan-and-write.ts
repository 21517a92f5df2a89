import { basename, resolve } from 'node:path'
import { recordInput } from '../jobs/cases/record-input'
import { DeskProcess } from '../jobs/planning-process/desk-process'
import type { GivenSettings } from '../model/settings'
import type { JobLauncher } from '../jobs/protocol'
import type { CaseSource } from '../jobs/cases/load-case'
import type { PlanRequest } from '../jobs/plan/plan-job'
import { gapBetween } from '../model/plan'
import type { NetworkTables } from '../model/tables'
import type { Paper } from '../model/work-orders'
import type { Plan, SolveProgress } from '../model/plan'
import type { PlanOrigin } from '../model/recorded-input'
import { runPlan } from '../jobs/plan/run-plan'
import { rewritePlan, writePlan } from '../jobs/plan/write-plan'
import { priceRules } from '../jobs/plan/price-rules'
import { gapText, money, summarisePlan } from './plan-summary'
import { ProgressLine } from './progress-line'
import { listUnder } from './text'

interface Task extends Pick<Extract<CaseSource, { kind: 'folder' }>, 'path' | 'derived' | 'rules' | 'whatIf'> {
  readonly set?: GivenSettings
  readonly out: string
  readonly paper: Paper
  /** Whether to plan a second time, without the rules. */
  readonly rulesCost?: boolean
  readonly trace?: boolean
  /** More for the summary. */
  readonly addendum?: (plan: Plan) => string
}

/** Makes a plan for a case, showing its progress, writes it with its work orders, and prints its summary. */
export function planAndWrite(launcher: JobLauncher, task: Task, asked: Omit<PlanRequest, 'source'>): Promise<void> {
  // The process stays after the plan, so that the plan without rules finds its solver warm.
  const desk = new DeskProcess(launcher)
  return planAt(desk, task, asked).finally(() => desk.end())
}

async function planAt(launcher: DeskProcess, task: Task, asked: Omit<PlanRequest, 'source'>): Promise<void> {
  const { path, derived, rules, set, whatIf, out, paper, rulesCost, trace, addendum } = task
  const { options } = asked
  const line = new ProgressLine()
  // The handler stays to the end, so that a second Ctrl-C cannot cut the writing short.
  const stop = new AbortController()
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop.abort())
  let endsAt = Infinity
  let loaded!: { tables: NetworkTables; origin: PlanOrigin; readSeconds: number }
  const steps: SolveProgress[] = []
  line.show('Reading the case')
  const source = { kind: 'folder', path, settings: set, derived, rules, whatIf } as const
  const request = { ...asked, source, key: path }
  const solved = await runPlan(launcher, request, {
    signal: stop.signal,
    onLoaded: (tables, origin, readSeconds) => {
      loaded = { tables, origin, readSeconds }
      endsAt = Math.min(endsAt, performance.now() + 1000 * options.weeks * (options.timeLimitSeconds ?? Infinity))
    },
    onProgress: (progress) => {
      steps.push(progress)
      line.show(stageOf(progress), detailOf(progress))
    },
  }).finally(() => line.clear())
  const { tables, origin, readSeconds } = loaded
  const input = recordInput(tables, { options, ...origin })
  const output = { ...launcher.installation, folder: out, networkName: basename(resolve(path)), paper, input }
  const written = await writePlan(solved, tables, { ...output, trace: trace ? { readSeconds, steps } : undefined })
  const pricing = {
    signal: stop.signal,
    seconds: (endsAt - performance.now()) / 1000,
    onStart: () => line.show('The plan is written. Finding what its rules cost (Ctrl-C skips this)'),
  }
  const priced = rulesCost ? await priceRules(launcher, request, { plan: written.plan, tables }, pricing) : undefined
  line.clear()
  if (priced) await rewritePlan(priced, output)
  const wrote = `Wrote ${written.fileNames.join(', ')} to ${out}`
  const tried = origin.what_if && listUnder(`What-if: ${origin.what_if.name}`, origin.what_if.changes)
  console.log(
    [tried, summarisePlan(priced ?? written.plan), addendum?.(written.plan), wrote].filter(Boolean).join('\n\n'),
  )
}

function stageOf({ week, weekNumber, weekCount, cost }: SolveProgress): string {
  const stage = weekNumber === 0 ? 'Starting stock' : `Week ${weekNumber} of ${weekCount} (${week})`
  return cost === null ? `${stage}, no plan yet` : stage
}

function detailOf({ cost, bound, seconds }: SolveProgress): string {
  const figures =
    cost === null ? '' : `cost ${money(cost)}, bound ${money(bound)}, gap ${gapText(gapBetween(cost, bound))}, `
  return `${figures}${seconds.toFixed(1)} s`
}

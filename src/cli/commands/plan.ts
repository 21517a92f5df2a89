import { basename, resolve } from 'node:path'
import { Option, type Command } from 'commander'
import { recordInput } from '../../app/compare/record-input'
import type { GivenSettings } from '../../app/input'
import type { JobLauncher } from '../../app/jobs/protocol'
import { DEFAULT_PLAN_OPTIONS, ENGINES, gapBetween, METHODS, PAPERS } from '../../app/plan/plan-terms'
import type { DemandSource, NetworkTables, Paper, PlanOptions, SolveProgress } from '../../app/plan/plan-terms'
import { runPlan } from '../../app/plan/run-plan'
import { writePlan } from '../../app/plan/write-plan'
import { fromOption, lookaheadOption, numberBetween, seedOption, setOption, wholeNumber } from '../options'
import { gapText, money, summarisePlan } from '../plan-summary'
import { ProgressLine } from '../progress-line'

interface PlanFlags extends Omit<PlanOptions, 'timeLimitSeconds'> {
  readonly out: string
  readonly timeLimit?: number
  readonly paper: Paper
  readonly set?: GivenSettings
}

export function addPlanCommand(program: Command, launcher: JobLauncher): void {
  const defaults = DEFAULT_PLAN_OPTIONS
  program
    .command('plan')
    .description('plan the moves of the coming weeks, and write plan.json and the work orders')
    .argument('<case>', 'a case folder or workbook')
    .requiredOption('--out <folder>', 'where to write')
    .option('--weeks <n>', 'weeks to plan', wholeNumber(1, 520), defaults.weeks)
    .addOption(lookaheadOption())
    .option('--gap <fraction>', 'stop this near to the best possible plan', numberBetween(0, 0.99), defaults.gap)
    .option('--time-limit <seconds>', 'for each window; the best plan by then is kept', numberBetween(0, 1e6))
    .option('--threads <n>', 'threads to solve on (default: one for each processor, up to 8)', wholeNumber(1, 256))
    .addOption(new Option('--method <name>', 'how to solve').choices(METHODS).default(defaults.method))
    .addOption(new Option('--engine <name>', 'which HiGHS to use (default: native where installed)').choices(ENGINES))
    .addOption(fromOption())
    .addOption(seedOption())
    .addOption(new Option('--paper <size>', 'for work-orders.pdf').choices(PAPERS).default(PAPERS[0]))
    .addOption(setOption())
    .action((path: string, flags: PlanFlags) => plan(launcher, path, flags))
}

async function plan(launcher: JobLauncher, path: string, flags: PlanFlags): Promise<void> {
  const { out, timeLimit, paper, set, ...options } = flags
  const line = new ProgressLine()
  // The handler stays to the end, so that a second Ctrl-C cannot cut the writing short.
  const stop = new AbortController()
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop.abort())
  let loaded!: { tables: NetworkTables; demand: readonly DemandSource[] }
  line.show('Reading the case')
  const solved = await runPlan(
    launcher,
    { source: { kind: 'folder', path, settings: set }, options: { ...options, timeLimitSeconds: timeLimit } },
    {
      signal: stop.signal,
      onLoaded: (tables, demand) => (loaded = { tables, demand }),
      onProgress: (progress) => line.show(stageOf(progress), detailOf(progress)),
    },
  ).finally(() => line.clear())
  const { tables, demand } = loaded
  const input = recordInput(tables, { options: { ...options, timeLimitSeconds: timeLimit }, demand })
  const output = { ...launcher.installation, folder: out, networkName: basename(resolve(path)), paper, input }
  const written = await writePlan(solved, tables, output)
  console.log(`${summarisePlan(written.plan)}\n\nWrote ${written.fileNames.join(', ')} to ${out}`)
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

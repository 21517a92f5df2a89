import { basename, resolve } from 'node:path'
import { Option, type Command } from 'commander'
import { recordInput } from '../../app/compare/record-input'
import { DeskProcess } from '../../app/desk/desk-process'
import type { GivenSettings } from '../../app/input'
import type { JobLauncher } from '../../app/jobs/protocol'
import { DEFAULT_PLAN_OPTIONS, ENGINES, gapBetween, METHODS, PAPERS } from '../../app/plan/plan-terms'
import type { DemandSource, NetworkTables, Paper, PlanOptions, SolveProgress } from '../../app/plan/plan-terms'
import { runPlan } from '../../app/plan/run-plan'
import { rewritePlan, writePlan } from '../../app/plan/write-plan'
import { priceRules } from '../../app/rules/price-rules'
import { fromOption, lookaheadOption, numberBetween, seedOption, setOption, wholeNumber } from '../options'
import { gapText, money, summarisePlan } from '../plan-summary'
import { ProgressLine } from '../progress-line'
import { addRuleOptions, splitRules, type RuleFlags } from '../rule-options'

interface PlanFlags extends Omit<PlanOptions, 'timeLimitSeconds'>, RuleFlags {
  readonly rulesCost: boolean
  readonly out: string
  readonly timeLimit?: number
  readonly paper: Paper
  readonly set?: GivenSettings
}

export function addPlanCommand(program: Command, launcher: JobLauncher): void {
  const defaults = DEFAULT_PLAN_OPTIONS
  const command = program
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
  addRuleOptions(command)
    .option('--no-rules-cost', 'do not plan a second time to find what the rules cost')
    .action((path: string, flags: PlanFlags) => {
      // The process stays after the plan, so that the plan without rules finds its solver warm.
      const desk = new DeskProcess(launcher)
      return plan(desk, path, flags).finally(() => desk.end())
    })
}

async function plan(launcher: DeskProcess, path: string, flags: PlanFlags): Promise<void> {
  const [rules, { out, timeLimit, paper, set, rulesCost, ...options }] = splitRules(flags)
  const line = new ProgressLine()
  // The handler stays to the end, so that a second Ctrl-C cannot cut the writing short.
  const stop = new AbortController()
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop.abort())
  let endsAt = Infinity
  let loaded!: { tables: NetworkTables; demand: readonly DemandSource[] }
  line.show('Reading the case')
  const source = { kind: 'folder', path, settings: set, rules } as const
  const request = { source, options: { ...options, timeLimitSeconds: timeLimit }, key: path }
  const solved = await runPlan(launcher, request, {
    signal: stop.signal,
    onLoaded: (tables, demand) => {
      loaded = { tables, demand }
      endsAt = Math.min(endsAt, performance.now() + 1000 * options.weeks * (timeLimit ?? Infinity))
    },
    onProgress: (progress) => line.show(stageOf(progress), detailOf(progress)),
  }).finally(() => line.clear())
  const { tables, demand } = loaded
  const input = recordInput(tables, { options: { ...options, timeLimitSeconds: timeLimit }, demand })
  const output = { ...launcher.installation, folder: out, networkName: basename(resolve(path)), paper, input }
  const written = await writePlan(solved, tables, output)
  const pricing = {
    signal: stop.signal,
    seconds: (endsAt - performance.now()) / 1000,
    onStart: () => line.show('The plan is written. Finding what its rules cost (Ctrl-C skips this)'),
  }
  const priced = rulesCost ? await priceRules(launcher, request, { plan: written.plan, tables }, pricing) : undefined
  line.clear()
  if (priced) await rewritePlan(priced, output)
  console.log(`${summarisePlan(priced ?? written.plan)}\n\nWrote ${written.fileNames.join(', ')} to ${out}`)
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

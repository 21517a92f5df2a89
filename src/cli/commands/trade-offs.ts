import { basename, resolve } from 'node:path'
import { InvalidArgumentError, type Command } from 'commander'
import { InputError } from '../../model/problems'
import type { GivenSettings } from '../../model/settings'
import type { JobLauncher } from '../../jobs/protocol'
import { JobStopped, runJob } from '../../jobs/run-job'
import { DEFAULT_PLAN_OPTIONS, type PlanOptions } from '../../model/plan'
import type { TradeOff, TradeOffQuestion } from '../../model/trade-offs'
import { writeStudy } from '../../jobs/studies/study-folder'
import {
  fromOption,
  lookaheadOption,
  numberBetween,
  seedOption,
  setOption,
  threadsOption,
  wholeNumber,
} from '../options'
import { ProgressLine } from '../progress-line'
import { addRuleOptions, splitRules, type RuleFlags } from '../rule-options'
import { wrap } from '../text'
import { summariseStudy } from './study'
import { say } from '../../text/say'

interface Flags extends RuleFlags, Partial<Omit<PlanOptions, 'timeLimitSeconds'>> {
  readonly out: string
  readonly timeLimit?: number
  readonly set?: GivenSettings
}

export function addTradeOffCommands(program: Command, launcher: JobLauncher): void {
  const add = (name: TradeOffQuestion['kind'], description: string): Command =>
    addRuleOptions(program.command(name))
      .description(description)
      .argument('<case>', 'a case folder or workbook')
      .requiredOption('--out <folder>', 'where to write results.json, a workbook and a report with the chart')
      .addOption(lookaheadOption())
      .option('--gap <fraction>', 'solve this near to the best', numberBetween(0, 0.99), DEFAULT_PLAN_OPTIONS.gap)
      .option('--time-limit <seconds>', 'for each window of each plan (default: 30)', numberBetween(0, 1e6))
      .addOption(threadsOption())
      .addOption(fromOption())
      .addOption(seedOption())
      .addOption(setOption())

  add('risk-target', 'find the consignment price that keeps overflow to a target, and chart cost against risk')
    .requiredOption('--target <share>', 'the most hub-days that may overflow, such as 2% or 0.02', shareOf)
    .option('--weeks <n>', 'weeks to plan', wholeNumber(1, 520), DEFAULT_PLAN_OPTIONS.weeks)
    .action((path: string, { target, ...flags }: Flags & { target: number }) =>
      workOut(launcher, path, { kind: 'risk-target', target }, flags),
    )
  add('fewer-moves', 'chart cost against the modules moved, to see which few moves bring most of the saving').action(
    (path: string, flags: Flags) => workOut(launcher, path, { kind: 'fewer-moves' }, flags),
  )
}

/** A bare 1 or 2 is refused, since it was more likely meant in per cent. */
function shareOf(text: string): number {
  const [, digits, percent] = /^(\d+\.?\d*|\.\d+) ?(%?)$/.exec(text.trim()) ?? []
  const share = Number(digits) / (percent ? 100 : 1)
  if (share < 1) return share
  throw new InvalidArgumentError('Enter a share below 100%, such as 2% or 0.02.')
}

async function workOut(launcher: JobLauncher, path: string, question: TradeOffQuestion, flags: Flags): Promise<void> {
  const [rules, { out, timeLimit, set, ...chosen }] = splitRules(flags)
  const line = new ProgressLine()
  // The handler stays to the end, so that a second Ctrl-C cannot cut the writing short.
  const stop = new AbortController()
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop.abort())
  line.show('Reading the case')
  const { tradeOff } = await runJob(
    launcher,
    'tradeOff',
    {
      source: { kind: 'folder', path, settings: set, rules },
      options: { ...DEFAULT_PLAN_OPTIONS, ...chosen, timeLimitSeconds: timeLimit },
      networkName: basename(resolve(path)),
      question,
    },
    { signal: stop.signal, onEvent: ({ done, step, detail }) => line.show(`Plan ${done + 1}. ${say(step)}`, detail) },
  )
    .catch((error: unknown) => {
      throw error instanceof JobStopped ? new InputError('Stopped. Nothing was written.') : error
    })
    .finally(() => line.clear())
  const fileNames = await writeStudy(out, tradeOff)
  const parts = [summariseStudy(tradeOff), wrap(howToPlan(tradeOff), ''), `Wrote ${fileNames.join(', ')} to ${out}`]
  console.log(parts.filter(Boolean).join('\n\n'))
}

function howToPlan(tradeOff: TradeOff): string {
  if (tradeOff.suggested === null) return ''
  if (tradeOff.study === 'fewer-moves') {
    const { cap } = tradeOff.points[tradeOff.suggested]
    return cap === null ? '' : `To plan so, give hubshift plan --set max_moved_per_week=${cap}`
  }
  const { price } = tradeOff.points[tradeOff.suggested]
  if (price === tradeOff.own_price) return ''
  const period = tradeOff.derived_period_hours ? ` --set period_hours=${tradeOff.derived_period_hours}` : ''
  if (tradeOff.follows_setting) return `To plan so, give hubshift plan --set consignment_cost=${price}${period}`
  const change =
    tradeOff.own_price > 0 ? `multiply by ${Number((price / tradeOff.own_price).toPrecision(6))}` : `set to ${price}`
  return `To plan so, ${change} the consignment_cost of every hub, in the hub list and in the settings.`
}

import type { Command } from 'commander'
import { readPlanWithCase } from '../../jobs/commands/saved-plan'
import { savedOptions } from '../../jobs/plan/saved-options'
import type { WeekExplained } from '../../jobs/plan/why-jobs'
import type { JobLauncher } from '../../jobs/protocol'
import { runJob } from '../../jobs/run-job'
import { money, msg } from '../../model/message'
import { MIN_PARCELS } from '../../model/precision'
import { describeNeed, describeVisit, type HubExplanation, type Neighbour } from '../../model/reasons'
import { formatChange, formatNumber, formatShare } from '../../text/format'
import { t, worded } from '../../text/say'
import { monday, OPTION, setOption, type SharedFlags } from '../options'
import { ProgressLine } from '../progress'
import { listUnder, paragraphs, table, wrap } from '../text'

interface WhyFlags extends Pick<SharedFlags, 'set'> {
  readonly plan: string
  readonly hub?: string[]
  readonly week?: string
  readonly seed?: number
  readonly json?: boolean
}

export function addWhyCommand(program: Command, launcher: JobLauncher): void {
  program
    .command('why')
    .description('say why a plan makes each move, and what one module more or fewer would cost at each hub')
    .argument('<case>', 'the case folder or workbook that the plan was made from')
    .requiredOption('--plan <path>', 'a plan.json, or its folder')
    .option('--hub <id>', 'only this hub, in full (repeatable)', (id, earlier: string[] = []) => [...earlier, id])
    .option('--week <date>', 'which week of the plan, by its Monday (default: the first)', monday)
    .addOption(OPTION.seedOfPlan)
    .addOption(setOption())
    .option('--json', 'print the figures as JSON')
    .action(async (path: string, flags: WhyFlags) => {
      const line = new ProgressLine()
      line.show(t('cli.progress.pricing'))
      const explained = await explain(launcher, path, flags).finally(() => line.clear())
      console.log(
        flags.json ? JSON.stringify(worded(explained), null, 2) : summarise(explained, flags.hub !== undefined),
      )
    })
}

async function explain(launcher: JobLauncher, path: string, flags: WhyFlags): Promise<WeekExplained> {
  const { plan, source, recorded } = await readPlanWithCase(flags.plan, path, flags.set)
  const saved = savedOptions(plan, recorded)
  // Nothing is solved, and every method gives a stock the same price, so the quickest is used.
  const options = { ...saved, seed: flags.seed ?? saved.seed, method: 'tuned' } as const
  return runJob(launcher, 'whyWeek', { source, options, plan, week: flags.week, hubIds: flags.hub })
}

function summarise(explained: WeekExplained, isInFull: boolean): string {
  const { week, names, moves, hubs, note } = explained
  const reasons = moves.map(({ from, to, modules, reason }) =>
    msg('cli.why.move', { modules, from: names[from], to: names[to], reason }),
  )
  const cap = hubs.at(0)?.cap_used_up
  return paragraphs(
    t('cli.why.title', { week }),
    listUnder(t('cli.why.moves'), reasons) || t('cli.why.no-moves'),
    cap === undefined ? undefined : t('cli.why.cap', { usedUp: msg('reason.cap-used-up', { cap }) }),
    ...(isInFull
      ? hubs.map((hub) => hubInFull(hub, explained))
      : [note ? wrap(note) : hubTable(explained), waitingGains(explained)]),
  )
}

function waitingGains({ hubs, names, currency }: WeekExplained): string {
  const lines = hubs.flatMap(({ hub, planned, one_more, one_fewer }) =>
    [one_more, one_fewer].flatMap((option) => {
      if (!option?.waits) return []
      const [amount, visit] = [money(planned.cost - option.cost, currency), describeVisit(option, currency)]
      return msg('trip-why.waiting-hub', { name: names[hub], isMore: option === one_more, amount, visit })
    }),
  )
  return listUnder(t('trip-why.waiting'), lines)
}

function hubTable({ hubs, currency }: WeekExplained): string {
  const columns = ['hub', 'modules', 'overflow', 'one-more', 'one-fewer', 'leans-most-on'] as const
  const rows = hubs.map(({ hub, planned, one_more, one_fewer, leans_on }) => [
    hub,
    String(planned.modules),
    formatShare(planned.overflow_risk),
    ...[one_more, one_fewer].map((option) =>
      option ? `${formatChange(option.cost - planned.cost, 2)}${option.barred_by ? '*' : ''}` : '–',
    ),
    leans_on.find(({ parcels }) => parcels >= MIN_PARCELS)?.hub ?? '–',
  ])
  const headings = columns.map((column) => t(`cli.column.${column}`))
  return paragraphs(table([headings, ...rows]), wrap(t('cli.why.table-note', { currency })))
}

function hubInFull(explanation: HubExplanation, { names, currency }: WeekExplained): string {
  const { hub, planned, one_more, one_fewer, leans_on, helps, short_size } = explanation
  const options = [
    { label: t('cli.column.one-fewer'), option: one_fewer },
    { label: t('cli.column.as-planned'), option: planned },
    { label: t('cli.column.one-more'), option: one_more },
  ].flatMap(({ label, option }) => (option ? { label, ...option, isPlanned: option === planned } : []))
  const headings = [
    names[hub],
    ...(['modules', 'parcels', 'overflow'] as const).map((column) => t(`cli.column.${column}`)),
    t('cli.column.week-cost', { currency }),
    t('cli.column.change'),
    t('cli.column.move-cost'),
  ]
  const rows = options.map(({ label, modules, holds, overflow_risk, cost, move_cost, isPlanned }) => [
    label,
    String(modules),
    formatNumber(holds),
    formatShare(overflow_risk),
    formatNumber(cost, 2),
    isPlanned ? '' : formatChange(cost - planned.cost, 2),
    isPlanned ? '' : move_cost === null ? t('cli.why.none-spare') : formatNumber(move_cost, 2),
  ])
  const barred = options.flatMap(({ label, barred_by }) =>
    barred_by ? t('cli.why.not-allowed', { option: label, need: describeNeed(barred_by, names[hub]) }) : [],
  )
  const visits = options.flatMap((option) => {
    const visit = describeVisit(option, currency)
    return visit ? wrap(msg('trip-why.option-line', { option: option.label, visit })) : []
  })
  const list = (kind: 'leans-on' | 'helps', neighbours: readonly Neighbour[]): string => {
    const lines = neighbours
      .filter(({ parcels }) => parcels >= MIN_PARCELS)
      .map(({ hub: id, km, parcels }) => msg('cli.why.neighbour', { name: names[id], km, parcels }))
    return listUnder(t(`cli.why.${kind}`), lines) || t(`cli.why.${kind}.none`)
  }
  const doors = short_size ? [t('doors.when-full', { short: msg('doors.runs-out', { ...short_size }) })] : []
  return [
    table([headings, ...rows]),
    ...doors,
    ...barred,
    ...visits,
    list('leans-on', leans_on),
    list('helps', helps),
  ].join('\n')
}

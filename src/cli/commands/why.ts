import type { Command } from 'commander'
import { counted } from '../../model/problems'
import type { GivenSettings } from '../../model/settings'
import type { JobLauncher } from '../../jobs/protocol'
import {
  describeNeed,
  describeUsedCap,
  explainPlanFile,
  formatChange,
  formatNumber,
  formatShare,
  MIN_PARCELS,
  type HubExplanation,
  type Neighbour,
  type StockOption,
  type WeekExplained,
} from '../../jobs/reasons/why-file'
import { monday, planSeedOption, setOption } from '../options'
import { money } from '../plan-summary'
import { ProgressLine } from '../progress-line'
import { listUnder, table, wrap } from '../text'
import { say, worded } from '../../text/say'

interface WhyFlags {
  readonly plan: string
  readonly hub?: string[]
  readonly week?: string
  readonly seed?: number
  readonly set?: GivenSettings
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
    .addOption(planSeedOption())
    .addOption(setOption())
    .option('--json', 'print the figures as JSON')
    .action(async (path: string, { plan, hub, week, seed, set, json }: WhyFlags) => {
      const line = new ProgressLine()
      line.show('Pricing the plan again')
      const request = { path, planPath: plan, hubIds: hub, week, seed, settings: set }
      const explained = worded(await explainPlanFile(launcher, request).finally(() => line.clear()))
      console.log(json ? JSON.stringify(explained, null, 2) : summarise(explained, hub !== undefined))
    })
}

function summarise(explained: WeekExplained, isInFull: boolean): string {
  const { week, names, moves, hubs, note } = explained
  const reasons = moves.map(
    ({ from, to, modules, reason }) => `${counted(modules, 'module')} from ${names[from]} to ${names[to]}. ${reason}`,
  )
  const aboutHubs = isInFull
    ? hubs.map((hub) => hubInFull(hub, explained))
    : [note ? wrap(note, '') : hubTable(explained)]
  const cap = hubs.at(0)?.cap_used_up
  const aboutCap =
    cap === undefined ? [] : [`${say(describeUsedCap(cap))}, so a further move may pay and yet not be made.`]
  return [`Week of ${week}`, listUnder('Moves', reasons) || 'No moves', ...aboutCap, ...aboutHubs].join('\n\n')
}

function hubTable({ hubs, currency }: WeekExplained): string {
  const rows = hubs.map(({ hub, planned, one_more, one_fewer, leans_on }) => [
    hub,
    String(planned.modules),
    formatShare(planned.overflow_risk),
    ...[one_more, one_fewer].map((option) =>
      option ? `${formatChange(option.cost - planned.cost, 2)}${option.barred_by ? '*' : ''}` : '–',
    ),
    leans_on.find(({ parcels }) => parcels >= MIN_PARCELS)?.hub ?? '–',
  ])
  const note = `Changes in the week's expected cost, in ${currency}, before paying for the move. A limit or a rule forbids those marked *. --hub gives one hub in full.`
  return `${table([['Hub', 'Modules', 'Overflow', 'One more', 'One fewer', 'Leans most on'], ...rows])}\n\n${wrap(note, '')}`
}

function hubInFull(explanation: HubExplanation, { names, currency }: WeekExplained): string {
  const { hub, planned, one_more, one_fewer, leans_on, helps } = explanation
  const options = Object.entries({ 'One fewer': one_fewer, 'As planned': planned, 'One more': one_more }).filter(
    (entry): entry is [string, StockOption] => entry[1] !== null,
  )
  const rows = options.map(([label, option]) => [
    label,
    String(option.modules),
    formatNumber(option.holds),
    formatShare(option.overflow_risk),
    money(option.cost),
    ...(option === planned
      ? ['', '']
      : [
          formatChange(option.cost - planned.cost, 2),
          option.move_cost === null ? 'none spare' : money(option.move_cost),
        ]),
  ])
  const headings = [names[hub], 'Modules', 'Parcels', 'Overflow', `Week (${currency})`, 'Change', 'Move, once']
  const bars = options.flatMap(([label, { barred_by }]) =>
    barred_by ? `${label} is not allowed: ${say(describeNeed(barred_by, names[hub]))}.` : [],
  )
  const list = (heading: string, neighbours: readonly Neighbour[]): string =>
    listUnder(
      heading,
      neighbours
        .filter(({ parcels }) => parcels >= MIN_PARCELS)
        .map(
          ({ hub: id, km, parcels }) =>
            `${names[id]}, ${km.toFixed(1)} km away: ${formatNumber(parcels, 1)} parcels a week`,
        ),
    ) || `${heading} no neighbour.`
  return [table([headings, ...rows]), ...bars, list('Leans on', leans_on), list('Takes in parcels for', helps)].join(
    '\n',
  )
}

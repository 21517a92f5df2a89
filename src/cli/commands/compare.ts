import type { Command } from 'commander'
import { compareFiles, figureTexts, formatChange, TOPICS, type FileComparison } from '../../jobs/cases/compare-files'
import { counted } from '../../model/problems'
import { listUnder, table, wrap } from '../text'
import { worded } from '../../text/say'

/** Of each topic, and of each week's sites. */
const MAX_LISTED = 12

export function addCompareCommand(program: Command): void {
  program
    .command('compare')
    .description('set two plans side by side: their inputs, costs, risk and sites')
    .argument('<a>', 'a plan.json, or its folder')
    .argument('<b>', 'the plan to compare with it')
    .option('--json', 'print every difference as JSON')
    .action(async (a: string, b: string, flags: { json?: boolean }) => {
      const comparison = worded(await compareFiles(a, b))
      console.log(flags.json ? JSON.stringify(comparison, null, 2) : `A  ${a}\nB  ${b}\n\n${summarise(comparison)}`)
    })
}

function summarise(comparison: FileComparison): string {
  const { headline, caveats, figures, currencies, weeks } = comparison
  return [
    wrap(headline, ''),
    listUnder('Bear in mind', caveats),
    table([['', 'A', 'B', 'B less A'], ...figures.map((one) => [one.label, ...figureTexts(one, currencies)])]),
    listUnder('Differences in the input (A -> B)', inputLines(comparison)) || 'No difference was found in the input.',
    ...weeks.map((_, index) => weekText(comparison, index)),
  ]
    .filter(Boolean)
    .join('\n\n')
    .replaceAll('\u00a0', ' ')
    .replaceAll('−', '-')
}

const rest = (count: number): string[] =>
  count > MAX_LISTED ? [`and ${count - MAX_LISTED} more, which --json lists`] : []

function inputLines({ inputs }: FileComparison): string[] {
  return Object.entries(TOPICS).flatMap(([topic, title]) => {
    const found = inputs.filter((difference) => difference.topic === topic)
    const lines = found.slice(0, MAX_LISTED).map(({ subject, field, values: [a, b] }) => {
      const change =
        field === undefined && (a === null || b === null)
          ? `only in ${a === null ? 'B' : 'A'}: ${a ?? b}`
          : `${a ?? 'none'} -> ${b ?? 'none'}`
      return `${[title, subject, field].filter(Boolean).join(', ')}: ${change}`
    })
    return [...lines, ...rest(found.length).map((line) => `${title}: ${line}`)]
  })
}

function weekText({ weeks, differences }: FileComparison, index: number): string {
  const { sites, moves } = differences[index]
  const heading = `Week of ${[...new Set(weeks[index])].join(' against that of ')}`
  const said = `${heading}: differences at ${counted(sites.length, 'site')} and in ${counted(moves.length, 'move')}`
  if (sites.length === 0) return moves.length === 0 ? `${heading}: the same stock and moves` : said
  const rows = sites
    .slice(0, MAX_LISTED)
    .map(({ name, values, moreModules }) => [
      name,
      ...values.map((site) => String(site?.modules ?? '-')),
      formatChange(moreModules),
      ...values.map((site) => (site?.risk === undefined ? '-' : `${(100 * site.risk).toFixed(1)}%`)),
    ])
  const headings = ['Site', 'Modules A', 'Modules B', 'B less A', 'Risk A', 'Risk B']
  return [said, table([headings, ...rows]), ...rest(sites.length)].join('\n')
}

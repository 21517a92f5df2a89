import type { Command } from 'commander'
import { compareFiles, type FileComparison } from '../../jobs/commands/compare'
import { TOPICS } from '../../model/comparison'
import { listOf, msg } from '../../model/message'
import { figureTexts } from '../../text/figure-text'
import { formatChange } from '../../text/format'
import { t, worded } from '../../text/say'
import { listUnder, paragraphs, table, wrap } from '../text'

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
      const comparison = await compareFiles(a, b)
      console.log(
        flags.json ? JSON.stringify(worded(comparison), null, 2) : `A  ${a}\nB  ${b}\n\n${summarise(comparison)}`,
      )
    })
}

function summarise(comparison: FileComparison): string {
  const { headline, caveats, figures, currencies, weeks } = comparison
  const headings = ['', 'A', 'B', t('cli.column.difference')]
  return paragraphs(
    wrap(headline),
    listUnder(t('cli.compare.caveats'), caveats),
    table([headings, ...figures.map((one) => [one.label, ...figureTexts(one, currencies)])]),
    listUnder(t('cli.compare.inputs'), inputLines(comparison)) || t('cli.compare.same-input'),
    ...weeks.map((_, index) => weekText(comparison, index)),
  )
    .replaceAll('\u00a0', ' ')
    .replaceAll('−', '-')
}

function unlisted(count: number): string[] {
  return count > MAX_LISTED ? [t('cli.compare.more', { count: count - MAX_LISTED })] : []
}

function inputLines({ inputs }: FileComparison): string[] {
  return TOPICS.flatMap((topic) => {
    const title = msg(`comparison.topic.${topic}`)
    const found = inputs.filter((difference) => difference.topic === topic)
    const lines = found.slice(0, MAX_LISTED).map(({ subject, field, values: [a, b] }) => {
      const none = msg('cli.compare.none')
      const change =
        field === undefined && (a === null || b === null)
          ? msg('cli.compare.only-in', { side: a === null ? 'B' : 'A', value: a ?? b })
          : msg('cli.compare.change', { a: a ?? none, b: b ?? none })
      return t('cli.compare.input', { what: listOf([title, subject, field]), change })
    })
    return [...lines, ...unlisted(found.length).map((change) => t('cli.compare.input', { what: title, change }))]
  })
}

function weekText({ weeks, differences }: FileComparison, index: number): string {
  const { sites, moves } = differences[index]
  const [a, b] = weeks[index]
  const week = msg('cli.compare.week', { a, b, isSame: a === b })
  const heading = t('cli.compare.week-differs', { week, sites: sites.length, moves: moves.length })
  if (sites.length === 0) return moves.length === 0 ? t('cli.compare.week-same', { week }) : heading
  const rows = sites
    .slice(0, MAX_LISTED)
    .map(({ name, values, moreModules }) => [
      name,
      ...values.map((site) => String(site?.modules ?? '-')),
      formatChange(moreModules),
      ...values.map((site) => (site?.risk === undefined ? '-' : t('cli.percent', { share: site.risk }))),
    ])
  const columns = ['site', 'modules-a', 'modules-b', 'difference', 'risk-a', 'risk-b'] as const
  return [
    heading,
    table([columns.map((column) => t(`cli.column.${column}`)), ...rows]),
    ...unlisted(sites.length),
  ].join('\n')
}

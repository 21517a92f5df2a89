import { join } from 'node:path'
import { Option, type Command } from 'commander'
import { backtestCase, forecastCase } from '../../jobs/commands/forecast'
import type { BacktestFile, ForecastReport } from '../../jobs/commands/forecast'
import { formatNumber } from '../../text/format'
import { t } from '../../text/say'
import { monday, OPTION, setOption, wholeNumber, type SharedFlags } from '../options'
import { ProgressLine } from '../progress'
import { listUnder, paragraphs, table, wrap, wrote } from '../text'

interface ForecastFlags extends Pick<SharedFlags, 'out' | 'from' | 'seed' | 'set'> {
  readonly weeks: number
  readonly backtest?: boolean
  readonly since?: string
}

export function addForecastCommand(program: Command): void {
  program
    .command('forecast')
    .description("turn a case's history into scenarios, or test how well that would have worked")
    .argument('<case>', 'a case folder or workbook with a history')
    .requiredOption(
      '--out <dir>',
      'the folder for scenarios.csv, settings.json and forecast.json, or for backtest.json',
    )
    .addOption(OPTION.from)
    .option('--weeks <n>', 'how many weeks to forecast', wholeNumber(1, 520), 3)
    .addOption(OPTION.seed)
    .addOption(setOption())
    .option('--backtest', 'forecast each past week from what came before it, and score the result')
    .addOption(new Option('--since <date>', 'the first week to backtest').argParser(monday).implies({ backtest: true }))
    .action(async (casePath: string, { out, from, weeks, seed, set, backtest, since }: ForecastFlags) => {
      const progress = new ProgressLine()
      const request = { casePath, out, from, seed, settings: set, onProgress: progress.show.bind(progress) }
      const work = backtest
        ? backtestCase(request, since).then((report) => summariseBacktest(report, out))
        : forecastCase(request, weeks).then(({ report, fileNames }) => summariseForecast(report, fileNames, out))
      console.log(await work.finally(() => progress.clear()))
    })
}

function summariseForecast(report: ForecastReport, fileNames: readonly string[], out: string): string {
  const { from, scenarios, weeks, warnings, assumed } = report
  return paragraphs(
    t('cli.forecast.title', { scenarios, weeks: weeks.length, from }),
    table([
      (['week', 'low', 'likely', 'high'] as const).map((column) => t(`cli.column.${column}`)),
      ...weeks.map(({ week, network_peak: { p5, p50, p95 } }) => [
        week,
        ...[p5, p50, p95].map((peak) => formatNumber(peak)),
      ]),
    ]),
    listUnder(t('cli.warnings'), warnings),
    listUnder(t('cli.assumed'), assumed),
    wrote(fileNames, out),
  )
}

function summariseBacktest(report: BacktestFile, out: string): string {
  const { rows, weeks, hub_weeks, horizons, verdict, warnings, assumed } = report
  const scores = ({ held_80, held_95, pinball }: (typeof rows)[number]): string[] => [
    ...[held_80, held_95].map((share) => t('cli.percent', { share })),
    pinball.toFixed(3),
  ]
  const lines = [t('cli.column.under-80'), t('cli.column.under-95')]
  return paragraphs(
    t('cli.backtest.title', { peaks: hub_weeks, first: weeks[0].week, last: weeks.at(-1)!.week }),
    table([
      [t('cli.column.method'), ...lines, t('cli.column.pinball-parcels')],
      ...rows.map((row) => [t(`verdict.method.${row.method}`), ...scores(row)]),
    ]),
    table([
      [t('cli.column.weeks-ahead'), ...lines, t('cli.column.pinball'), t('cli.column.resampled')],
      ...horizons.map(({ weeks_ahead, rows: [ours, , resampled] }) => [
        String(weeks_ahead),
        ...scores(ours),
        resampled.pinball.toFixed(3),
      ]),
    ]),
    wrap(verdict),
    listUnder(t('cli.warnings'), warnings),
    listUnder(t('cli.assumed'), assumed),
    t('cli.wrote-file', { path: join(out, 'backtest.json') }),
  )
}

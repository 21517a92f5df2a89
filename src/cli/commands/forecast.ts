import { join } from 'node:path'
import { Option, type Command } from 'commander'
import { backtestCase, forecastCase, METHOD_LABELS } from '../../jobs/cases/forecast-case'
import type { BacktestReport, ForecastReport } from '../../jobs/cases/forecast-case'
import { counted } from '../../model/problems'
import type { GivenSettings } from '../../model/settings'
import { fromOption, monday, seedOption, setOption, wholeNumber } from '../options'
import { ProgressLine } from '../progress-line'
import { listUnder, table, wrap } from '../text'

interface Options {
  readonly out: string
  readonly from?: string
  readonly weeks: number
  readonly seed: number
  readonly set?: GivenSettings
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
    .addOption(fromOption())
    .option('--weeks <n>', 'how many weeks to forecast', wholeNumber(1, 520), 3)
    .addOption(seedOption())
    .addOption(setOption())
    .option('--backtest', 'forecast each past week from what came before it, and score the result')
    .addOption(new Option('--since <date>', 'the first week to backtest').argParser(monday).implies({ backtest: true }))
    .action(async (casePath: string, { out, from, weeks, seed, set, backtest, since }: Options) => {
      const progress = new ProgressLine()
      const request = { casePath, out, from, seed, settings: set, onProgress: progress.show.bind(progress) }
      const work = backtest
        ? backtestCase(request, since).then((report) => summariseBacktest(report, out))
        : forecastCase(request, weeks).then(({ report, fileNames }) => summariseForecast(report, fileNames, out))
      const parts = await work.finally(() => progress.clear())
      console.log(parts.filter(Boolean).join('\n\n'))
    })
}

function summariseForecast(report: ForecastReport, fileNames: readonly string[], out: string): string[] {
  const { from, scenarios, weeks, warnings, assumed } = report
  const parcels = (count: number): string => Math.round(count).toLocaleString('en-US')
  return [
    `${counted(scenarios, 'scenario')} for ${counted(weeks.length, 'week')} from ${from}. The most parcels held at once, by all hubs together:`,
    table([
      ['Week', 'Low (5%)', 'Likely', 'High (95%)'],
      ...weeks.map(({ week, network_peak: { p5, p50, p95 } }) => [week, ...[p5, p50, p95].map(parcels)]),
    ]),
    listUnder('Warnings', warnings),
    listUnder('Assumed', assumed),
    `Wrote ${fileNames.join(', ')} to ${out}`,
  ]
}

function summariseBacktest(
  { rows, weeks, hub_weeks, horizons, verdict, warnings, assumed }: BacktestReport,
  out: string,
): string[] {
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`
  return [
    `Backtest of ${counted(hub_weeks, 'weekly peak')}, in the weeks from ${weeks[0].week} to ${weeks[weeks.length - 1].week}`,
    table([
      ['Method', 'Under 80% line', 'Under 95% line', 'Pinball loss (parcels)'],
      ...rows.map((row) => [
        METHOD_LABELS[row.method],
        percent(row.held_80),
        percent(row.held_95),
        row.pinball.toFixed(3),
      ]),
    ]),
    table([
      ['Weeks ahead', 'Under 80% line', 'Under 95% line', 'Pinball loss', 'With resampled days'],
      ...horizons.map(({ weeks_ahead, rows: [ours, , resampled] }) => [
        String(weeks_ahead),
        percent(ours.held_80),
        percent(ours.held_95),
        ours.pinball.toFixed(3),
        resampled.pinball.toFixed(3),
      ]),
    ]),
    wrap(verdict, ''),
    listUnder('Warnings', warnings),
    listUnder('Assumed', assumed),
    `Wrote ${join(out, 'backtest.json')}.`,
  ]
}

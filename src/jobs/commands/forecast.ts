/** A case's history in; scenarios or a backtest out. */
import { withCountry } from '../../demand/countries'
import { backtest, type Backtest } from '../../demand/forecast/backtest'
import { forecast } from '../../demand/forecast/forecast'
import { bandOf, scenarioPeaks, toTenth } from '../../demand/forecast/place-peaks'
import { describeBacktest } from '../../demand/forecast/verdict'
import { weekAfter, type DemandHistory } from '../../demand/history/demand-history'
import { describeFindings } from '../../demand/history/describe-findings'
import { demandHistory } from '../../demand/history/history'
import { scenariosCsv } from '../../export/cases/write-case'
import { writeOutputs } from '../../export/write-outputs'
import { readCase } from '../../import/cases/read-case'
import { settingsBeside } from '../../import/cases/settings-beside'
import { dateOf, dayOf, type IsoDate, type Week } from '../../model/calendar'
import { derivedLine, describeDerived } from '../../model/derived-words'
import type { Band } from '../../model/forecast-figures'
import { msg, type Message } from '../../model/message'
import { completeNetwork, type Network } from '../../model/network'
import { describeProblem, InputError } from '../../model/problems'
import type { GivenSettings, RecordedSettings } from '../../model/settings'
import { worded } from '../../text/say'

interface ForecastRequest {
  readonly casePath: string
  readonly out: string
  readonly settings?: GivenSettings
  readonly from?: Week
  readonly seed: number
  readonly onProgress?: (stage: Message, detail?: Message) => void
}

interface Remarks {
  readonly warnings: readonly Message[]
  /** The settings that were derived, and what the history was taken to mean, a sentence each. */
  readonly assumed: readonly Message[]
}

/** The content of forecast.json. Peaks are in parcels, of what the whole network holds at once. */
export interface ForecastReport extends Remarks {
  readonly from: Week
  readonly scenarios: number
  readonly seed: number
  /** Wall time from the history in memory to the scenarios. */
  readonly forecast_seconds: number
  readonly weeks: readonly { readonly week: Week; readonly network_peak: Band }[]
  readonly freak_days: readonly { date: IsoDate; hub_id: string; parcels: number; usual: number }[]
}

/** The content of backtest.json. */
export interface BacktestFile extends Backtest, Remarks {
  readonly seed: number
  readonly verdict: Message
}

const asJson = (report: object): string => `${JSON.stringify(worded(report), null, 2)}\n`

/** Writes scenarios.csv, forecast.json, and the settings under which the scenarios plan as the history does. */
export async function forecastCase(
  request: ForecastRequest,
  weeks: number,
): Promise<{ report: ForecastReport; fileNames: string[] }> {
  const { network, history, settings, warnings, assumed } = await readHistory(request)
  const beside = await settingsBeside(request.out, settings)
  const { seed, from = weekAfter(history) } = request
  request.onProgress?.(msg('cli.progress.forecasting'))
  const started = performance.now()
  const made = forecast(network, history, { from, weeks, seed })
  const forecast_seconds = (performance.now() - started) / 1000
  const count = made.scenarios.names.length
  const everyHub = [...network.hubs.keys()]
  const report = {
    from,
    scenarios: count,
    seed,
    forecast_seconds,
    weeks: made.scenarios.weeks.map((week) => ({
      week: week.week,
      network_peak: bandOf(scenarioPeaks(network, week, count, everyHub)),
    })),
    freak_days: made.freakDays.map(({ day, hub, parcels, usual }) => ({
      date: dateOf(day),
      hub_id: network.hubs[hub].id,
      parcels: toTenth(parcels),
      usual: toTenth(usual),
    })),
    warnings: [...warnings, ...made.warnings, ...beside.warnings],
    assumed: [...assumed, ...made.assumed],
  }
  request.onProgress?.(msg('cli.progress.writing-scenarios'))
  const hubIds = network.hubs.map(({ id }) => id)
  const files = {
    'scenarios.csv': scenariosCsv(made.scenarios, hubIds),
    'forecast.json': asJson(report),
    ...beside.files,
  }
  await writeOutputs(request.out, files)
  return { report, fileNames: Object.keys(files) }
}

/** Writes backtest.json. `since` is the first week to test. */
export async function backtestCase(request: ForecastRequest, since?: Week): Promise<BacktestFile> {
  const { network, history, warnings, assumed } = await readHistory(request)
  const { seed, from: before } = request
  const onProgress = (done: number, weeks: number): void =>
    request.onProgress?.(msg('cli.progress.testing'), msg('cli.progress.weeks-done', { done, weeks }))
  const result = backtest(network, history, { seed, before, since, onProgress })
  const named = [...assumed, ...describeFindings(history.findings, network.hubs)]
  const report = { ...result, seed, verdict: describeBacktest(result), warnings, assumed: named }
  await writeOutputs(request.out, { 'backtest.json': asJson(report) })
  return report
}

async function readHistory(
  request: ForecastRequest,
): Promise<Remarks & { network: Network; history: DemandHistory; settings: RecordedSettings }> {
  const { casePath, settings, from, onProgress } = request
  onProgress?.(msg('cli.progress.reading'))
  const before = from === undefined ? undefined : dayOf(from)
  const given = await readCase(casePath, { settings, demand: 'history', before })
  if (!given.history) throw new InputError(msg('cli.forecast.no-history', { path: casePath }))
  const tables = await withCountry(given.tables)
  const network = completeNetwork(tables)
  return {
    network,
    history: demandHistory(given.history, network, before),
    settings: tables.settings,
    warnings: given.warnings.map(describeProblem),
    assumed: describeDerived(tables.settings).map(derivedLine),
  }
}

/** A case in memory, with scenarios: its own, or a forecast from its history. For use inside jobs. */
import type { Message } from '../../model/message'
import { readCase, type Case } from '../../import/cases/read-case'
import type { ReadingThreads } from '../../import/tables/scenario-bytes'
import type { Forecaster } from '../../demand/forecast/forecast'
import { dayOf, type Week } from '../../model/calendar'
import { weekAfter } from '../../demand/history/demand-history'
import { demandHistory, type HistoryBlock } from '../../demand/history/history'
import { completeNetwork, type Network } from '../../model/network'
import type { PlanOrigin } from '../../model/recorded-input'
import { describeProblem, InputError } from '../../model/problems'
import type { Rule } from '../../model/rules'
import { emptyScenarioWeek, type Scenarios, type ScenarioWeek } from '../../model/scenarios'
import type { DerivedSettings, GivenSettings } from '../../model/settings'
import type { NetworkTables } from '../../model/tables'
import { shiftedScenarios, shiftWarnings } from '../../demand/shift-demand'
import type { WhatIf } from '../../model/what-if'
import { demandSources } from './record-input'
import { withCountry } from '../../demand/countries'
import { overtakenError } from './overtaken'
import { pastRuleWarnings, withAddedRules } from './added-rules'
import { withWhatIf } from './case-with-what-if'

export type CaseSource =
  /** `settings` override the case's own, `whatIf` is laid over both, and `rules` join its own. */
  | {
      readonly kind: 'folder'
      readonly path: string
      readonly settings?: GivenSettings
      /** For work on an earlier plan: what was derived for it. Nothing is then derived afresh. */
      readonly derived?: DerivedSettings
      readonly rules?: readonly Rule[]
      readonly whatIf?: WhatIf
    }
  /** The demand comes in parts. */
  | { readonly kind: 'tables'; readonly tables: NetworkTables }

export type DemandPart =
  | { readonly history: HistoryBlock }
  | { readonly scenarioNames: readonly string[]; readonly scenarioWeek: ScenarioWeek }

export interface LoadedCase {
  readonly tables: NetworkTables
  readonly network: Network
  readonly scenarios: Scenarios
  /** What drew the scenarios, unless they are the case's own. */
  readonly forecaster?: Forecaster
  readonly origin: PlanOrigin
  readonly warnings: readonly Message[]
}

/**
 * `from`, `weeks` and `seed` are for the forecast. A case's own scenarios are returned whole, and refused
 * if its history has overtaken them, unless `from` chooses them.
 */
export async function loadCase(
  source: CaseSource,
  parts: readonly DemandPart[],
  { from, weeks, seed }: { from?: Week; weeks: number; seed: number },
  threads?: ReadingThreads,
): Promise<LoadedCase> {
  const before = from === undefined ? undefined : dayOf(from)
  const read =
    source.kind === 'folder'
      ? await readCase(source.path, { ...source, before, threads, checksOvertaken: from === undefined })
      : fromParts(source.tables, parts)
  if (!read.scenarios && !read.history?.length) {
    throw new InputError('There is no demand to plan for. Add a history or scenarios.')
  }
  if (read.scenarios && read.overtakenOn) throw overtakenError(read.scenarios, read.overtakenOn)
  const isSettled = read.scenarios !== undefined || (source.kind === 'folder' && source.derived !== undefined)
  const given = isSettled ? read : { ...read, tables: await withCountry(read.tables) }
  const whatIf = source.kind === 'folder' ? source.whatIf : undefined
  const { tables: changed, what_if } = whatIf ? withWhatIf(given, whatIf, from) : { ...given, what_if: undefined }
  const tables = source.kind === 'folder' ? withAddedRules(changed, source.rules, source.settings) : changed
  const network = completeNetwork(tables)
  const loaded = { tables, network, origin: { demand: demandSources(given), what_if } }
  const warningsFor = ({ weeks: [first] }: Scenarios): string[] => [
    ...given.warnings.map(describeProblem),
    ...pastRuleWarnings(tables.rules.slice(changed.rules.length), from ?? first.week),
  ]
  if (given.scenarios) {
    const scenarios = shiftedScenarios(network, given.scenarios, given.tables.hubs.length)
    return { ...loaded, scenarios, warnings: [...warningsFor(scenarios), ...shiftWarnings(network)] }
  }
  // The forecast brings every country's holidays with it, which a case with scenarios need not wait for.
  const { drawScenarios, fitForecast } = await import('../../demand/forecast/forecast')
  const history = demandHistory(given.history!, network, before)
  const forecaster = fitForecast(network, history, { from: from ?? weekAfter(history), weeks })
  const scenarios = drawScenarios(forecaster, seed)
  return { ...loaded, scenarios, forecaster, warnings: [...warningsFor(scenarios), ...forecaster.warnings] }
}

export function fromParts(tables: NetworkTables, parts: readonly DemandPart[]): Omit<Case, 'mappings'> {
  const history = parts.flatMap((part) => ('history' in part ? part.history : []))
  const given = parts.filter((part) => 'scenarioWeek' in part)
  if (given.length === 0) return { tables, history, warnings: [] }
  const names = given[0].scenarioNames
  // Shared memory cannot cross between processes, so the weeks are copied into it here.
  const weeks = given.map(({ scenarioWeek }) => {
    const shared = emptyScenarioWeek(scenarioWeek.week, scenarioWeek.periodStarts, names.length, tables.hubs.length)
    for (const column of ['volumeM3', 'pickups', 'deliveries'] as const) shared[column].set(scenarioWeek[column])
    return shared
  })
  return { tables, scenarios: { names, weeks }, warnings: [] }
}

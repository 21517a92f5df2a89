import { readCase } from '../../import/cases/read-case'
import { dayOf } from '../../model/calendar'
import { demandHistory } from '../../demand/history/history'
import { completeNetwork } from '../../model/network'
import { describeProblem } from '../../model/problems'
import { shiftedScenarios } from '../../demand/shift-demand'
import type { GivenSettings } from '../../model/settings'
import type { StudyDescription, StudyOptions, StudyResult } from '../../model/study'
import { loadEngine } from '../../solver/engine/load-engine'
import { cityCase } from '../../studies/city-case'
import type { CitySize } from '../../samples/sizes'
import { performStudy, lackOfDemand, type StudyNews } from '../../studies/perform-study'
import { digestOf } from '../../planning/digest'
import { studyNamed } from '../../studies/registry'
import type { DemandSource, StudyCase } from '../../studies/study-interface'
import { withCountry } from '../../demand/countries'
import type { JobContext } from '../protocol'
import { caseFromParts, type CaseSource, type DemandPart } from '../cases/load-case'
import { solverPaths } from '../plan/solver-paths'

export interface StudyRequest {
  readonly study: string
  readonly source: CaseSource | { readonly kind: 'city'; readonly size: CitySize; readonly settings?: GivenSettings }
  readonly networkName: string
  readonly options: StudyOptions
}

export async function studyJob(
  { remembered, ...request }: StudyRequest & { readonly remembered: ReadonlyMap<string, string> },
  { installation, parts, report }: JobContext<StudyNews>,
): Promise<StudyResult> {
  const study = studyNamed(request.study)
  const loaded = await loadStudyCase(study, request, parts)
  const paths = solverPaths(installation)
  const fallback = paths.highsLibrary && (await loadEngine(paths)).warning
  const warnings = fallback ? [...loaded.warnings, fallback] : loaded.warnings
  return performStudy(study, { ...loaded, warnings }, request.options, { paths, remembered, report })
}

/** Like a plan, a study prefers the case's own scenarios, unless it needs what only a history can give. */
async function loadStudyCase(
  study: StudyDescription,
  { source, networkName }: StudyRequest,
  parts: readonly DemandPart[],
): Promise<StudyCase> {
  if (source.kind === 'city') return cityCase(source.size, source.settings)
  const takesScenarios = study.needs === 'demand'
  const {
    tables: given,
    scenarios,
    history,
    warnings,
  } = source.kind === 'folder'
    ? await readCase(source.path, { ...source, demand: takesScenarios ? 'either' : 'history' })
    : caseFromParts(source.tables, takesScenarios ? parts : parts.filter((part) => 'history' in part))
  const tables = !scenarios && history?.length ? await withCountry(given) : given
  const network = completeNetwork(tables)
  let demand: DemandSource
  if (scenarios) demand = { kind: 'scenarios', scenarios: shiftedScenarios(network, scenarios) }
  else if (history?.length) {
    demand = {
      kind: 'history',
      history: (before) => demandHistory(history, network, before ? dayOf(before) : undefined),
    }
  } else throw lackOfDemand(study)
  const digest = digestOf([tables, scenarios ?? history])
  return { name: networkName, tables, network, demand, digest, warnings: warnings.map(describeProblem) }
}

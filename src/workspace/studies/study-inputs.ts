/** What a study of a network is given, and whether that has changed since. */
import { version } from '../../../package.json'
import type { StudyDescription } from '../../model/study'
import type { StoredImport } from '../../store/imports'
import type { StudyInputs } from '../../store/studies'
import { demandOf } from '../networks/current'
import { sayChanged } from '../runs/staleness'
import type { Context } from '../service/context'
import { positionOf, stockDigest } from '../stock/ledger'

export interface StudyData {
  /** None, if the network lacks the demand that the study needs. */
  readonly imports: readonly StoredImport[]
  readonly data: StudyInputs['data']
}

export function studyData(context: Context, networkId: number): (study: StudyDescription) => StudyData {
  const { expected, isKnown } = positionOf(context, networkId)
  const demand = demandOf(context, networkId)
  const rest = { ...context.store.networks.digests(networkId), stock: stockDigest(expected, isKnown) }
  return ({ needs }) => {
    const imports = needs === 'demand' ? demand.imports : demand.historyImports
    const markOf = (wanted: StoredImport['kind']): string =>
      imports.flatMap(({ id, kind }) => (kind === wanted ? [id] : [])).join()
    const data = { history: markOf('history'), scenarios: markOf('scenarios'), ...rest, 'version of hubshift': version }
    return { imports, data }
  }
}

export function changesSince({ data: then }: StudyInputs, now: StudyInputs['data']): string | null {
  const changed = Object.keys(now).filter((name) => then[name] !== now[name])
  return changed.length > 0 ? sayChanged(changed) : null
}

/** `hubshift read`: one file as hubshift understands it. */
import { readCase } from '../files/case-folder'
import { importFile, type Content } from '../files/import-file'
import { demandRows } from '../model/history'
import type { ImportProblem, Mapping, TableName } from '../model/import-mapping'
import { completeSettings, type GivenSettings } from '../model/settings'

export { inputErrorOf } from '../files/problem-log'
export { FILE_SHAPES, NETWORK_TABLES, type Mapping } from '../model/import-mapping'

export interface ReadRequest {
  readonly path: string
  /** Guessed if left out. */
  readonly table?: Exclude<TableName, 'scenarios'>
  readonly mapping: Mapping
  /** A case whose hubs and settings the file is read against. */
  readonly casePath?: string
  readonly settings?: GivenSettings
}

export interface TableRead {
  readonly table: TableName
  readonly mapping: Mapping
  /** In the clean form; for a history, as counts. None while a question is open, as they might be misread. */
  readonly rows: Iterable<object>
  readonly problems: readonly ImportProblem[]
  readonly isReady: boolean
}

export async function readTable({ path, table, mapping, casePath, settings }: ReadRequest): Promise<TableRead> {
  const network = casePath === undefined ? undefined : (await readCase(casePath, { settings, demand: 'none' })).tables
  const { preview, content, isReady } = await importFile({ path }, { table, mapping, network })
  const isInDoubt = preview.problems.some(
    ({ severity, option }) => severity === 'question' || (severity === 'error' && option),
  )
  const rows = content && !isInDoubt ? cleanRows(content, network?.settings ?? settings ?? {}) : []
  return { table: preview.table, mapping: preview.mapping, rows, problems: preview.problems, isReady }
}

function cleanRows(content: Content, settings: GivenSettings): Iterable<object> {
  if (content.table === 'scenarios') return []
  return content.table === 'history' ? demandRows(content.blocks, completeSettings(settings)) : content.rows
}

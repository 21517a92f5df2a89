import type { ImportPreview } from '../../api/imports'
import { historyTable, scenarioHeadings, scenarioSlots, sizesField, type CleanRow } from '../../export/cases/clean-rows'
import { importFile, type ImportOptions } from '../../import/import-file'
import type { Content } from '../../import/tables/read-content'
import type { FilePreview, NetworkTableName } from '../../model/import-mapping'
import { msg } from '../../model/message'
import { networkTablesSchema } from '../../model/tables'
import { historyImport, scenarioImport, sendBlocks, type BlockEvent, type DemandHeading } from './demand-imports'
import type { Upload } from '../job-files'
import type { JobContext } from '../protocol'

const ROWS_SHOWN = 20

export interface FileRead extends Pick<ImportPreview, 'understood'> {
  readonly preview: FilePreview
  /** Both are empty unless the file is fit to import. */
  readonly table?: ImportedTable
  readonly demand: readonly DemandHeading[]
}

export async function previewJob(
  { upload, options }: { upload: Upload; options: ImportOptions },
  { report }: JobContext<BlockEvent>,
): Promise<FileRead> {
  const { preview, content, isReady } = await importFile(upload, options)
  if (!content) return { preview, understood: { columns: [], rows: [] }, demand: [] }
  const hubIds = options.network?.hubs.map(({ hub_id }) => hub_id) ?? []
  const { headings, rows } = cleanForm(content, preview, hubIds)
  const shown: string[][] = []
  for (const row of rows) if (shown.push(row.map((value) => String(value ?? ''))) === ROWS_SHOWN) break
  const read = { preview, understood: { columns: headings, rows: shown }, demand: [] }
  if (!isReady) return read
  if ('rows' in content) return { ...read, table: { name: content.table, rows: content.rows, columns: headings } }
  const demand =
    'blocks' in content ? historyImport(content.blocks) : scenarioImport(upload.name, content.scenarios, hubIds)
  if (demand) return { ...read, demand: await sendBlocks([demand], report) }
  const empty = { severity: 'error', file: upload.name, message: msg('case-input.no-arrivals') } as const
  return { ...read, preview: { ...preview, problems: [empty, ...preview.problems] } }
}

function cleanForm(
  content: Content,
  { fields }: FilePreview,
  hubIds: readonly string[],
): { headings: readonly string[]; rows: Iterable<CleanRow> } {
  if ('blocks' in content) return content.blocks.length > 0 ? historyTable(content.blocks) : { headings: [], rows: [] }
  if ('scenarios' in content) {
    const { scenarios } = content
    function* rows(): Generator<CleanRow> {
      for (const { name, hour, week, first, hubs } of scenarioSlots(scenarios, hubIds.length)) {
        const columns = [week.pickups, week.deliveries, week.volumeM3]
        for (const hub of hubs)
          yield [
            name,
            hour,
            hubIds[hub],
            ...columns.map((values) => values[first + hub]),
            ...sizesField(week, first + hub),
          ]
      }
    }
    return { headings: scenarioHeadings(scenarios.weeks[0]), rows: rows() }
  }
  const rows: ImportedTable['rows'] = content.rows
  const headings = Object.keys(networkTablesSchema.shape[content.table].element.shape).filter(
    (column) =>
      fields.some(({ field, heading }) => field === column && heading !== null) ||
      rows.some((row) => row[column] !== undefined),
  )
  return { headings, rows: rows.slice(0, ROWS_SHOWN).map((row) => headings.map((column) => row[column])) }
}

export interface ImportedTable {
  readonly name: NetworkTableName
  readonly rows: readonly Readonly<Record<string, string | number | undefined>>[]
  /** The columns that the file has, even if blank. The network keeps its own values for the others. */
  readonly columns: readonly string[]
}

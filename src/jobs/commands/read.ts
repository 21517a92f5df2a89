/** `hubshift read`: one file as hubshift understands it. */
import { coverageOf, demandRows, type DemandRow } from '../../demand/history/history'
import { readCase } from '../../import/cases/read-case'
import { importFile } from '../../import/import-file'
import type { Content } from '../../import/tables/read-content'
import { countRecords, exportsOf, type HistoryBlock, type HistoryShape } from '../../model/history-blocks'
import type { ImportProblem, Mapping, TableName } from '../../model/import-mapping'
import { completeSettings, type GivenSettings } from '../../model/settings'

export interface ReadRequest {
  readonly path: string
  /** Guessed if left out. */
  readonly table?: Exclude<TableName, 'scenarios'>
  readonly mapping: Mapping
  /** A case whose hubs and settings the file is read against. */
  readonly casePath?: string
  readonly settings?: GivenSettings
}

/** A history has one for each of its sources, and one more for its refusals. */
interface ExportRead {
  readonly source: string | null
  readonly shape: HistoryShape
  readonly covers_from?: string
  readonly covers_to?: string
  readonly records: number
}

export interface TableRead {
  readonly table: TableName
  readonly mapping: Mapping
  /** For a history that has more to it than its rows show: a source, a stated stretch, or refusals. */
  readonly exports?: readonly ExportRead[]
  /**
   * As JSON, one or several to a string, in the clean form; for a history, as counts. None while a question is open, as
   * they might be misread.
   */
  readonly rows: Iterable<string>
  readonly problems: readonly ImportProblem[]
  readonly isReady: boolean
}

export const ROW_SEPARATOR = ',\n    '
const ROWS_AT_ONCE = 600
const FEW = 16
const MAX_VOLUMES = 10_000

export async function readTable({ path, table, mapping, casePath, settings }: ReadRequest): Promise<TableRead> {
  const network = casePath === undefined ? undefined : (await readCase(casePath, { settings, demand: 'none' })).tables
  const { preview, content, isReady } = await importFile({ path }, { table, mapping, network })
  const isInDoubt = preview.problems.some(
    ({ severity, option }) => severity === 'question' || (severity === 'error' && option),
  )
  const rows = content && !isInDoubt ? cleanRows(content, network?.settings ?? settings ?? {}) : []
  const exports = content?.table === 'history' && !isInDoubt ? describeExports(content.blocks) : undefined
  return { table: preview.table, mapping: preview.mapping, exports, rows, problems: preview.problems, isReady }
}

function describeExports(blocks: readonly HistoryBlock[]): ExportRead[] | undefined {
  const saysMore = (block: HistoryBlock): boolean =>
    Boolean(block.carrier ?? block.coversFrom ?? block.coversTo) || block.shape === 'refusals'
  if (!blocks.some(saysMore)) return undefined
  const coverage = coverageOf(blocks)
  return exportsOf(blocks).map((own) => {
    const [{ exportId, carrier = null, shape }] = own
    const { from, to } = coverage.find((covered) => covered.exportId === exportId) ?? {}
    return { source: carrier, shape, covers_from: from, covers_to: to, records: countRecords(own) }
  })
}

function cleanRows(content: Content, settings: GivenSettings): Iterable<string> {
  if (content.table === 'history') return demandAsJson(demandRows(content.blocks, completeSettings(settings)))
  return content.table === 'scenarios' ? [] : content.rows.map((row) => JSON.stringify(row))
}

/** Several times quicker than JSON.stringify on each row, of which there may be ten million. */
function* demandAsJson(rows: Iterable<DemandRow>): Generator<string> {
  let [hub, opening, text, count] = ['', '', '', 0]
  // By volume, and then by pickups and deliveries where they are few.
  const endings = new Map<number | null, string[]>()
  for (const { hub_id, hour, pickups, deliveries, volume_m3 } of rows) {
    if (hub_id !== hub) {
      hub = hub_id
      opening = [ROW_SEPARATOR, JSON.stringify({ hub_id, hour: '' }).slice(0, -2)].join('')
    }
    let known = endings.get(volume_m3)
    if (!known) {
      if (endings.size >= MAX_VOLUMES) endings.clear()
      endings.set(volume_m3, (known = []))
    }
    const key = isFew(pickups) && isFew(deliveries) ? FEW * pickups + deliveries : undefined
    let ending = key === undefined ? undefined : known[key]
    if (ending === undefined) {
      ending = ['",', JSON.stringify({ pickups, deliveries, volume_m3 }).slice(1)].join('')
      if (key !== undefined) known[key] = ending
    }
    text += opening + hour + ending
    if (++count % ROWS_AT_ONCE > 0) continue
    yield text.slice(ROW_SEPARATOR.length)
    text = ''
  }
  if (text) yield text.slice(ROW_SEPARATOR.length)
}

const isFew = (stops: number | null): stops is number => Number.isInteger(stops) && stops! < FEW

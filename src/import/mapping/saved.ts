/** Recognises a file by its headings, so that next week's export needs no mapping. */
import { mergeMappings, type Mapping, type SavedMapping, type TableName } from '../../model/import-mapping'
import { fold } from '../../model/sheet-text'
import { bestOf, columnHeaded } from './assignment'
import type { SheetLayout } from './guess'
import { listsRefusals } from './refusals'
import type { SheetTable } from './table'

/** Of all the headings of the two files, the share that both must have. Carriers add a column without notice. */
const MIN_SHARED_HEADINGS = 0.6

/** These are true of one file, not of its headings: two carriers may use the same software. */
const ONE_FILE_OPTIONS = new Set<string>([
  'source',
  'covers_from',
  'covers_to',
  'year',
  'hidden_rows',
  'bad_rows',
  'repeats',
  'positions',
] satisfies (keyof Mapping)[])

export function toSaved({ name, shape, table, found }: SheetLayout, mapping: Mapping): SavedMapping {
  const columns = shape === 'wide' ? [...found.choices.values()].map(({ column }) => column) : table.columns
  const lasting = Object.fromEntries(Object.entries(mapping).filter(([option]) => !ONE_FILE_OPTIONS.has(option)))
  return { table: name, headings: columns.map(({ heading }) => fold(heading)).sort(), mapping: lasting }
}

/**
 * Of the saved mappings whose columns the table has, the one that shares the most headings with it. The first wins a
 * tie.
 */
export function recognise(
  table: SheetTable,
  saved: readonly SavedMapping[],
  name?: TableName,
): SavedMapping | undefined {
  const headings = new Set(table.columns.map(({ heading }) => fold(heading)))
  const share = (candidate: SavedMapping): number => {
    const { map = {}, shape } = candidate.mapping
    const isMissing = (heading: string | null): boolean => heading !== null && !columnHeaded(table.columns, heading)
    if ((name && candidate.table !== name) || Object.values(map).some(isMissing)) return 0
    // A wide table gains and loses hubs, but another shape with the same time columns is not one.
    if (shape === 'wide')
      return table.columns.some((c) => c.means('hub', 'name') && !c.sense.unknownWords) === 'hub_id' in map
        ? MIN_SHARED_HEADINGS
        : 0
    const shared = candidate.headings.filter((heading) => headings.has(heading)).length
    const ofAll = shared / (headings.size + candidate.headings.length - shared)
    return ofAll >= MIN_SHARED_HEADINGS ? ofAll : 0
  }
  // A list of refusals may have the very headings of a list of scans.
  const isOfRefusals = ({ mapping }: SavedMapping): boolean => mapping.shape === 'refusals'
  const [asRefusals, asOther] = [true, false].map((wanted) =>
    bestOf(
      saved.filter((candidate) => isOfRefusals(candidate) === wanted),
      share,
    ),
  )
  return asOther && !(asOther.table === 'history' && listsRefusals(table)) ? asOther : asRefusals
}

/** Fields that stand in for each other, so that a correction to one makes the others stale. */
const ALTERNATIVE_FIELDS = [
  ['arrived', 'arrived_time', 'time', 'hour', 'date'],
  ['left', 'left_time', 'time', 'hour', 'date'],
  ['lat', 'position'],
  ['lon', 'position'],
]

/**
 * Lays the planner's corrections over a saved mapping. Its sheet and its order of dates are only hints, and are left
 * out.
 */
export function withCorrections({ map = {}, shape, ...saved }: Mapping, given: Mapping): Mapping {
  const corrections = Object.entries(given.map ?? {}).filter(([field, heading]) => map[field] !== heading)
  const isReshaped = given.shape !== undefined && given.shape !== shape
  const isStale = (field: string): boolean =>
    isReshaped ||
    corrections.some(
      ([other, heading]) =>
        heading !== null &&
        (heading === map[field] ||
          ALTERNATIVE_FIELDS.some((alternatives) => alternatives.includes(field) && alternatives.includes(other))),
    )
  const kept = Object.fromEntries(Object.entries(map).filter(([field]) => !isStale(field)))
  // Other columns may make it another shape.
  const same = { ...saved, map: kept, shape: corrections.length > 0 ? undefined : shape }
  return mergeMappings({ ...same, sheet: undefined, date_order: undefined }, given)
}

/** Finds the column of a history that says at which hub. */
import { msg, someOf } from '../../model/message'
import { quoted, tidy, type SheetValue } from '../../model/sheet-text'
import { FIELDS } from '../../model/table-fields'
import type { ProblemLog } from '../problem-log'
import type { HubFinder } from '../tables/hub-finder'
import { bestOf, headingScore, type Assignment } from './assignment'
import { isNumber, type SheetColumn } from './column'
import { sourceScore } from './guess-source'
import { mayNameSteps } from './guess-steps'
import { phraseTest } from './step-words'
import type { SheetTable } from './table'
import type { Meaning } from './vocabulary'
import { isTimeHeading, numberColumns } from './wide-tables'

const [HUB_ID] = FIELDS.history
/** What forecasting libraries call the id of a series. */
const saysSeries = phraseTest(
  '=unique id, =series, =series id, =series name, =item id, =entity, =entity id, =ts id, =variable',
)
const ENDS: readonly Meaning[] = ['from', 'to', 'pickup', 'delivery', 'arrived', 'left']
const MAX_CHOICES = 6

/** The column that names the most known hubs, or else the one that is headed so, or else the only one that could. */
export function guessHub(found: Assignment, hubs: HubFinder): void {
  const isHeaded = (column: SheetColumn): boolean => headingScore(HUB_ID, column) > 0
  if (hubs.isListed && !found.free.some((column) => column.isNamed('hub_id'))) {
    // Small counts can easily match ids such as 1, 2 and 3.
    const mayBeHubs = (column: SheetColumn): boolean =>
      (isHeaded(column) && !column.sense.unknownWords) || !column.mostly(isNumber)
    const naming = found.free.filter((column) => mayBeHubs(column) && namesHubs(column, hubs))
    const best = bestOf(naming, (column) => 1 + headingScore(HUB_ID, column))
    found.offer('hub_id', best, best && isHeaded(best) ? 'heading' : 'values')
  }
  // A bare "id" that never repeats is the row's own.
  const mayRepeat = (column: SheetColumn): boolean => column.shareDistinct < 1 || column.values.length < 3
  found.matchHeadings([HUB_ID], (_, column, score) => (column.means('hub', 'name') || mayRepeat(column) ? score : 0))
  found.offer(
    'hub_id',
    found.free.find((column) => saysSeries(column.written) && column.holds('id') && mayRepeat(column)),
    'heading',
  )
  const texts = found.free.filter(
    (column) =>
      column.holds('id') &&
      !column.mostly(isNumber) &&
      (column.sense.meanings.length === 0 || (isBareId(column) && column.shareDistinct < 0.5)) &&
      !mayNameSteps(column) &&
      sourceScore(column, found.columns) === 0,
  )
  const repeating = texts.length > 1 ? texts.filter((column) => column.shareDistinct < 1) : texts
  if (repeating.length === 1 && (numberColumns(found).length < 3 || found.free.some(isTimeHeading))) {
    found.offer('hub_id', repeating[0], 'values')
  }
}

const isBareId = ({ sense }: SheetColumn): boolean => sense.meanings.every((one) => one === 'id' || one === 'name')

function namesHubs(column: SheetColumn, hubs: HubFinder): boolean {
  return column.mostly((value: SheetValue) => hubs.find(tidy(value)) !== undefined)
}

/** A trip has a place at each end, and nothing in the file says at which the parcel is held. */
export function askWhichPlace(found: Assignment, { sample }: SheetTable, hubs: HubFinder, log: ProblemLog): void {
  const { column: taken, by } = found.choices.get('hub_id') ?? {}
  if (by === 'mapping' || found.refused.has('hub_id')) return
  const isAnEnd = (column: SheetColumn): boolean => column.means(...ENDS)
  if (taken && by === 'heading' && !isAnEnd(taken)) return
  const isPlace = (column: SheetColumn): boolean => {
    const isHeaded =
      column.means('hub') && column.holds('id') && !column.means('lat', 'lon', 'other', 'type', 'size', 'count')
    if (hubs.isListed && (taken || !isHeaded)) return (isHeaded || !column.mostly(isNumber)) && namesHubs(column, hubs)
    return isHeaded && (!taken || isAnEnd(column))
  }
  const hubAt = (column: SheetColumn, values: readonly SheetValue[]): string | undefined =>
    hubs.find(tidy(values[column.index] ?? ''))
  const endOf = (column: SheetColumn): string => ENDS.filter((end) => column.means(end)).join()
  // An id and a name of the same hub are one place.
  const differs = (column: SheetColumn): boolean =>
    !taken ||
    ((hubs.isListed || endOf(column) !== endOf(taken)) &&
      sample.some(({ values }) => {
        const [ours, theirs] = [hubAt(taken, values), hubAt(column, values)]
        return ours && theirs && ours !== theirs
      }))
  const places = [...(taken ? [taken] : []), ...found.free.filter((column) => isPlace(column) && differs(column))]
  if (places.length < 2) return
  const headings = places.slice(0, MAX_CHOICES).map(({ heading }) => heading)
  found.offer('hub_id', places[0], 'values')
  log.note('question', {
    text: msg('mapping.which-place', { headings: someOf(headings.map(quoted), MAX_CHOICES) }),
    option: 'map',
    example: msg('mapping.example-field', { field: 'hub_id' }),
    choices: headings.map((hub_id) => ({
      label: msg('mapping.held-at', { heading: quoted(hub_id) }),
      answer: { map: { hub_id } },
    })),
  })
}

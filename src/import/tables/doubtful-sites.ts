/** Positions in a list of hubs that are allowed, but more likely wrong than right. */
import { group } from 'd3-array'
import { msg, someOf, type Message } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import { describeDoubt, findDoubts } from '../../model/site-positions'
import type { HubRow } from '../../model/tables'
import type { MappedSheet } from '../mapping/mapped-sheet'
import type { FilePlace, ProblemLog } from '../problem-log'
import { rowKey } from './column-words'

const MAX_ASKED = 10

const spotOf = ({ lat, lon }: HubRow): string => `${lat}, ${lon}`
/** A tenth of a degree is 11 km. */
const isCoarse = ({ lat, lon }: HubRow): boolean =>
  [lat, lon].every((degrees) => Number(degrees.toFixed(1)) === degrees)

export function askAboutSites(
  rows: readonly HubRow[],
  { layout: { found }, mapping, network }: MappedSheet,
  locate: (index: number, field: string) => FilePlace,
  log: ProblemLog,
): void {
  // A list in a case's own columns was written for hubshift, and must open as it always has.
  const isCaseTable = (['hub_id', 'lat', 'lon'] as const).every((field) => found.get(field)?.heading === field)
  if (mapping.positions || isCaseTable || log.isBlocked) return
  log.placeOf = undefined
  const placeOf = (row: HubRow): FilePlace => locate(rows.indexOf(row), 'lat')
  const asWritten = { label: msg('position.as-written'), answer: { positions: 'as-written' } } as const
  const ask = (text: Message, row: HubRow): void =>
    log.note('question', { text, option: 'positions', example: 'as-written', choices: [asWritten] }, placeOf(row))
  const spots = group(rows, spotOf)
  // What the network has, the planner has agreed to.
  const agreed = group(network?.hubs ?? [], spotOf)
  const isNew = (row: HubRow): boolean => (agreed.get(spotOf(row))?.length ?? 0) < spots.get(spotOf(row))!.length
  if (rows.length > 2 && spots.size <= rows.length / 2 && rows.every(isCoarse) && rows.some(isNew)) {
    // All at 0, 0 is an error of its own.
    if (spots.size > 1 || !spots.has('0, 0'))
      ask(msg('position.rounded', { count: rows.length, spots: spots.size, position: spotOf(rows[0]) }), rows[0])
    return
  }
  const doubts = findDoubts([...rows, ...(network?.hubs ?? [])], [])
  for (const row of rows.filter((each) => doubts.has(each) && isNew(each)).slice(0, MAX_ASKED)) {
    const doubt = doubts.get(row)!
    if (doubt.mend && !doubt.isError)
      ask(msg('position.slip', { kind: 'hub', id: quoted(row.hub_id), doubt: describeDoubt(doubt) }), row)
  }
  const names = found.get('name')
  if (!names || found.has('hub_id')) return
  const stocked = rows.filter(
    (row) => row.modules && !agreed.has(spotOf(row)) && !mapping.rows?.[rowKey(names, row.name ?? '')],
  )
  const twins = [...group(stocked, (row) => `${spotOf(row)} ${row.modules}`).values()].filter(
    (own) => own.length > 1 && new Set(own.map(({ name }) => name)).size === own.length,
  )
  for (const own of twins.slice(0, MAX_ASKED)) {
    const keeping = (kept: readonly HubRow[]): Record<string, 'read' | 'skip'> =>
      Object.fromEntries(own.map((row) => [rowKey(names, row.name!), kept.includes(row) ? 'read' : 'skip']))
    const choices = [
      ...own.slice(0, 3).map((row) => ({
        label: msg('position.one-hub', { name: quoted(row.name!) }),
        answer: { rows: keeping([row]) },
      })),
      { label: msg('position.several-hubs'), answer: { rows: keeping(own) } },
    ]
    const text = msg('position.same-spot', { names: someOf(own.map(({ name }) => quoted(name!))) })
    const example = msg('column-use.example-rows', { key: JSON.stringify(rowKey(names, own[1].name!)) })
    log.note('question', { text, option: 'rows', example, choices }, placeOf(own[1]))
  }
}

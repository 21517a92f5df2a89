/** A hub's access hours and contact, where a list spreads them over several columns. */
import { groups } from 'd3-array'
import { msg } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import { weekdaysAsText } from '../../model/weekdays'
import { hoursParts, phoneBeside, type HoursPart } from '../mapping/access-columns'
import type { Assignment } from '../mapping/assignment'
import { parseTimeOfDay } from '../values/times'
import type { RowReader } from './row-reader'

type Joined = { access_hours?: string; contact?: string }

/** Gives a function for the fields of the reader's row that take more than their own column. */
export function accessReader(found: Assignment, reader: RowReader): () => Joined {
  const first = found.get('access_hours')
  const all = first ? hoursParts([first, ...found.free]) : []
  const parts = all.some(({ column }) => column === first) ? all : []
  const phone = phoneBeside(found)
  const joined = msg('van.joined-hours', { headings: parts.map(({ column }) => quoted(column.heading)) })
  let noted: RowReader['log'] | undefined
  return () => {
    // The reader starts a new log if it has to start over.
    if (parts.length > 0 && noted !== reader.log) (noted = reader.log).note('warning', joined)
    const contact = [found.get('contact'), phone].flatMap((column) => reader.text(column) ?? []).join(', ')
    return {
      ...(parts.length > 0 && { access_hours: joinedHours(parts, reader) }),
      ...(phone && contact && { contact }),
    }
  }
}

/** "Mon-Fri 08:00-18:00; Sat 9-1". A blank day is closed, unless all are blank. */
function joinedHours(parts: readonly HoursPart[], reader: RowReader): string | undefined {
  function textOf({ column, edge }: HoursPart): string | undefined {
    const value = reader.value(column)
    // A spreadsheet keeps a time as a fraction of a day. What was typed stays, as "5" may be the afternoon.
    const isStored = edge && value !== undefined && /^0[.,]\d+$|^\d{4}-|^\d+:\d\d:\d\d$/.test(String(value))
    const minutes = isStored ? parseTimeOfDay(value)?.minutes : undefined
    if (minutes === undefined) return reader.text(column)?.replace(/\s*[;\n]\s*/g, ', ')
    return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, '0')).join(':')
  }
  const rules = groups(parts, ({ days }) => days?.join()).flatMap(([, same]) => {
    const [opens, closes, whole] = (['opens', 'closes', undefined] as const).map((edge) =>
      same.filter((part) => part.edge === edge).map(textOf),
    )
    const spans = opens.map((from, at) => [...new Set([from, closes[at]])].filter(Boolean).join('-'))
    const hours = [...spans, ...whole].filter(Boolean).join(', ')
    return hours ? { days: same[0].days ?? [], hours } : []
  })
  const alike = groups(rules, ({ hours }) => hours)
  const texts = alike.map(([hours, same]) => `${weekdaysAsText(same.flatMap(({ days }) => days))} ${hours}`.trim())
  return texts.join('; ') || undefined
}

/** Closures after which a hub opens again. A hub's row has them as text: `2027-01-04 to 2027-01-24: B; …`. */
import { range } from 'd3-array'
import { dateOf, dayOf, isIsoDate, touchesWeek, type IsoDate, type Week } from './calendar'

export interface Closure {
  /** The first and last days closed. */
  readonly from: IsoDate
  readonly to: IsoDate
  /** The hub that takes its parcels on those days. Without one, they are lost. */
  readonly heir?: string
}

const byDate = (a: Closure, b: Closure): number => a.from.localeCompare(b.from)

/** Undefined if there are none. */
export function closuresAsText(closures: readonly Closure[]): string | undefined {
  const parts = closures.toSorted(byDate).map(({ from, to, heir }) => `${from} to ${to}${heir ? `: ${heir}` : ''}`)
  return parts.join('; ') || undefined
}

/** In order of date. Undefined if the text has another form, or if closures run backwards or overlap. */
export function closuresFromText(text: string): Closure[] | undefined {
  const closures: Closure[] = []
  // An id may hold a semicolon, so only one before a date or the end separates closures.
  for (const part of text.split(/;\s*(?=\d{4}-|$)/).filter((each) => each.trim() !== '')) {
    const [, from, to, heir] = /^(\S{10})\s+to\s+(\S{10})(?:\s*:\s*(.+))?$/is.exec(part.trim()) ?? []
    if (!from || !isIsoDate(from) || !isIsoDate(to) || to < from) return undefined
    closures.push({ from, to, ...(heir && { heir }) })
  }
  closures.sort(byDate)
  return closures.every(({ from }, at) => at === 0 || closures[at - 1].to < from) ? closures : undefined
}

/** Of a row that has been checked. */
export function closuresOf({ closures }: { readonly closures?: string }): Closure[] {
  return closuresFromText(closures ?? '') ?? []
}

export function closureOn(closures: readonly Closure[] | undefined, date: IsoDate): Closure | undefined {
  return closures?.find(({ from, to }) => from <= date && date <= to)
}

export interface HubDates {
  readonly opens?: IsoDate
  readonly closes?: IsoDate
  readonly closures?: readonly Closure[]
}

export function hasOpenDayIn({ opens, closes, closures }: HubDates, week: Week): boolean {
  if (!closures) return touchesWeek(week, opens, closes)
  const dates = range(7).map((day) => dateOf(dayOf(week) + day))
  return dates.some((date) => date >= (opens ?? date) && date <= (closes ?? date) && !closureOn(closures, date))
}

/** A row's closures, with each heir replaced by what `rename` makes of it. */
export function withHeirs(
  row: { readonly closures?: string },
  rename: (heir: string) => string | undefined,
): { closures?: string } {
  if (row.closures === undefined) return {}
  return {
    closures: closuresAsText(closuresOf(row).map((each) => ({ ...each, heir: each.heir && rename(each.heir) }))),
  }
}

/** The columns of a hub list that tell a crew when and how to get in. Hours may be spread over several. */
import { parseAccessHours } from '../../model/access-hours'
import { fold, type SheetValue } from '../../model/sheet-text'
import { parseWeekdays, type Weekday } from '../../model/weekdays'
import type { Assignment } from './assignment'
import type { SheetColumn } from './column'

const HOURS =
  /\b(?:open(?:ing)?|access|business|shop|store|trading|operating|working) ?(?:hours|hrs|times)\b|hours of op|(?:o|oe)ffnungszeit|(?:zugangs|geschafts)zeit|\bhoraires?\b|heures d (?:ouverture|acces)|\bhorarios?\b|\bgodziny\b|\borari\b|openingstijden/
/** These name hours only over values that are. */
const MAYBE_HOURS = /\b(?:hours|times|open|access|acces|acceso|zugang|zeiten|ouverture|availability|schedule)\b/
const PHONE = /\b(?:(?:tele)?phone|tel|telefon(?:o|u|nummer|nr)?|telefoon|mobile|handy|movil)\b/
const CONTACT =
  /^(?:(?:site|hub|shop|store|local|on site) )?(?:contacto?|kontakt)(?: ?(?:person|name|details))?$|ansprechpartner|(?:personne|persona) (?:de|a) contact|osoba (?:kontaktowa|do kontaktu)/
const NOTE =
  /^(?:access|acces|acceso|zugang|dostep)$|\b(?:access|entry|crew|driver|parking) (?:notes?|info\w*|instructions?|details)|\bnotes? for (?:the )?(?:crew|driver)|(?:zugangs|anfahrts)(?:hinweis|info)|(?:consignes?|notes?|instructions?) d acces|(?:notas?|instrucciones) de acceso|\bdojazd|^instructions$/
const OPENS = /\b(?:open(?:s|ing)?|from|(?:o|oe|ö)ffnet|von|ouverture|apertura|abre|otwarcia|otwarcie|od)\b/i
const CLOSES =
  /\b(?:clos(?:es?|ing)|until|schlie(?:ss|ß)t|fermeture|cierre|cierra|zamkniecia|zamkniecie)\b|\b(?:to|bis)$/i
const ADDS_NOTHING =
  /\b(?:opening hours|hours?|times?|at|horaires?|heure|horario|hora|godzin[ay]|offnungszeiten|de|d)\b/g

const wordsOf = ({ written }: SheetColumn): string => fold(written.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2'))
const isHours = (value: SheetValue): boolean => parseAccessHours(String(value)) !== undefined

/** A column with a part of the hours: "Saturday", "Opens", or "Mon-Fri closes". */
export interface HoursPart {
  readonly column: SheetColumn
  /** Undefined for every day. */
  readonly days?: readonly Weekday[]
  readonly edge?: 'opens' | 'closes'
}

/** For a column that holds times: the edge that its heading names, and the rest of the heading, which may be days. */
function headingOf(column: SheetColumn): (HoursPart & { readonly rest: string }) | undefined {
  // A dash between days is kept, since it makes a run of them.
  const words = column.written
    .split(/\p{Pd}/u)
    .map(fold)
    .join('-')
  const edge = CLOSES.test(words) ? 'closes' : OPENS.test(words.replace('opening hours', '')) ? 'opens' : undefined
  const named = words.replace(ADDS_NOTHING, '').replace(CLOSES, '').replace(OPENS, '')
  const rest = named.replace(/^[ -]+|[ -]+$/g, '')
  if (rest === '' ? !edge : /\d/.test(rest)) return undefined
  // Sunday's column may be empty, or mostly say "closed".
  const isDay = rest !== '' && (column.values.length === 0 || column.values.slice(0, 20).some(isHours))
  return isDay || (edge && column.holds('clock')) ? { column, edge, rest } : undefined
}

/** Those of the columns that give hours together. An opening needs its closing. */
export function hoursParts(columns: readonly SheetColumn[]): HoursPart[] {
  const headed = columns.flatMap((column) => headingOf(column) ?? [])
  const clear = headed.map(({ rest }) => rest).filter((rest) => parseWeekdays(rest))
  const read = headed.map((part) => ({ ...part, days: parseWeekdays(part.rest) ?? parseWeekdays(part.rest, clear) }))
  // With "M", "T" and "W", the day that is not understood would seem to be closed.
  if (read.some(({ days, rest, column }) => !days && /^.{1,3}$/.test(rest) && column.values.length > 0)) return []
  const parts = read.filter(({ days, rest }) => days ?? rest === '')
  const isPaired = ({ days, edge }: HoursPart): boolean =>
    !edge || parts.some((other) => other.edge && other.edge !== edge && other.days?.join() === days?.join())
  const whole = parts.filter(isPaired)
  return whole.length > 1 && whole.some(({ column }) => column.values.length > 0) ? whole : []
}

/** A phone number in a column of its own, beside the contact's name. */
export function phoneBeside(found: Assignment): SheetColumn | undefined {
  const contact = found.get('contact')
  return contact && !PHONE.test(wordsOf(contact)) ? found.free.find((column) => PHONE.test(wordsOf(column))) : undefined
}

/** Takes only columns that no other field wants. Of hours in several columns, the first stands for all. */
export function guessAccess(found: Assignment): void {
  const headed = (pattern: RegExp): SheetColumn[] => found.free.filter((column) => pattern.test(wordsOf(column)))
  const hours =
    hoursParts(found.free).at(0)?.column ??
    headed(HOURS).at(0) ??
    headed(MAYBE_HOURS).find((column) => column.mostly(isHours))
  found.offer('access_hours', hours, 'heading')
  found.offer('contact', headed(CONTACT).at(0) ?? headed(PHONE).at(0), 'heading')
  found.offer('access_note', headed(NOTE).at(0), 'heading')
}

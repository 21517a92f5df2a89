import type { ImportProblem, Mapping } from '../model/import-mapping'
import { hasCode, keyOf, listOf, msg, sentences, type Message } from '../model/message'
import { nearestName, type Problem } from '../model/problems'
import { quoted } from '../model/sheet-text'

/** A problem that an option of the mapping can answer. */
interface Answerable extends Pick<ImportProblem, 'choices'> {
  readonly text: Message
  readonly option: keyof Mapping
  /** A value for the option, as the planner would type it. */
  readonly example: Message | string
  /** How to give it, where a value alone would not show that. */
  readonly how?: Message
}

/** What was found, and what would be accepted. */
export type Finding = Message | Answerable

const isAnswerable = (finding: Finding): finding is Answerable => 'option' in finding

export type FilePlace = Pick<Problem, 'file' | 'sheet' | 'row' | 'column'>

interface Group {
  readonly severity: Problem['severity']
  readonly place: FilePlace
  readonly finding: Finding
  readonly rows: number[]
  count: number
}

const MAX_ROWS_LISTED = 100
const SEVERITIES = ['error', 'question', 'warning']
/** Messages for these options point to import.json alone, as their values are lists of words. */
const ONLY_IN_JSON = ['aliases', 'sizes', 'directions', 'columns', 'rows']

/** Gathers problems, and groups those of a kind so that a million bad rows make one message. */
export class ProblemLog {
  private readonly groups = new Map<string, Group>()
  /** Where several sheets are read as one: where a row really stands. */
  placeOf?: (row: number) => FilePlace

  constructor(private readonly place: FilePlace = {}) {}

  /** A problem that many rows may have. Only the first of a kind in each column is described. */
  add(severity: Problem['severity'], kind: string, place: FilePlace, describe: () => Finding): void {
    if (this.placeOf && place.row !== undefined) place = { ...place, ...this.placeOf(place.row) }
    const key = `${kind}\n${place.column}\n${place.file}\n${place.sheet}`
    let group = this.groups.get(key)
    if (!group) {
      group = { severity, place: { ...this.place, ...place }, finding: describe(), rows: [], count: 0 }
      this.groups.set(key, group)
    }
    group.count++
    if (place.row !== undefined && group.rows.length < MAX_ROWS_LISTED) group.rows.push(place.row)
  }

  /** A problem that is grouped only with identical ones. */
  note(severity: Problem['severity'], finding: Finding, place: FilePlace = {}): void {
    this.add(severity, keyOf(isAnswerable(finding) ? finding.text : finding), place, () => finding)
  }

  get isBlocked(): boolean {
    return [...this.groups.values()].some(({ severity }) => severity !== 'warning')
  }

  get problems(): ImportProblem[] {
    return worstFirst([...this.groups.values()].map(describeGroup))
  }
}

export function worstFirst<Kind extends Problem>(problems: readonly Kind[]): Kind[] {
  return [...problems].sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity))
}

/** The commands that take a case have no flags for its files, so their messages lead to import.json. */
export function forCase<Kind extends Problem>(problem: Kind): Kind {
  const { message } = problem
  if (!hasCode(message, 'import.with-option')) return problem
  const { text, severity, how } = message.values as { text: Message; severity: string; how: Message }
  if (!hasCode(how, 'import.as-flag')) return problem
  const inCase = msg('import.in-case', how.values as { flag: string; option: string; example: Message })
  return { ...problem, message: msg('import.with-option', { text, severity, how: inCase }) }
}

/** Offers the known name that `text` is nearly, if there is one. */
export function didYouMean(text: string, known: readonly string[]): Message | undefined {
  const nearest = nearestName(text, known)
  return nearest === undefined ? undefined : msg('import.did-you-mean', { name: quoted(nearest) })
}

function describeGroup({ severity, place, finding, rows, count }: Group): ImportProblem {
  const first = isAnswerable(finding) ? finding.text : finding
  const text = count === 1 ? first : sentences(first, describeOthers(rows, count - 1))
  const problem = { severity, ...place, message: text, ...(rows.length > 0 && { count, rows }) }
  if (!isAnswerable(finding)) return problem
  const { option, example, choices } = finding
  const how =
    finding.how ??
    (ONLY_IN_JSON.includes(option)
      ? msg('import.in-json', { option, example })
      : msg('import.as-flag', { flag: option.replaceAll('_', '-'), option, example }))
  const message = msg('import.with-option', { text, severity, how })
  return { ...problem, message, option, ...(choices && { choices }) }
}

function describeOthers(rows: readonly number[], count: number): Message {
  const shown = [...new Set(rows)].slice(1, 6)
  if (shown.length === 0) return msg('import.more-like-it', { count })
  return count > shown.length
    ? msg('import.likewise-in-many', { count, rows: listOf(shown) })
    : msg('import.likewise-in', { count, rows: shown })
}

import { stopsImport, type ImportProblem, type Mapping } from '../model/import-mapping'
import { counted, InputError, listSome, type Problem } from '../model/problems'

/** What was found and what would be accepted, and the option that answers it with an example of its value. */
export type Finding =
  | string
  | { readonly text: string; readonly option: keyof Mapping; readonly example: string; readonly choices?: Choices }

type Choices = ImportProblem['choices']
export type Place = Pick<Problem, 'file' | 'sheet' | 'row' | 'column'>

interface Group {
  readonly severity: Problem['severity']
  readonly place: Place
  readonly finding: Finding
  readonly rows: number[]
  count: number
}

const MAX_ROWS_LISTED = 100
const SEVERITIES = ['error', 'question', 'warning']
/** These are lists of words, which are most at home in a file. */
const ONLY_IN_JSON = ['aliases', 'sizes', 'directions']

/** Gathers problems, and groups those of a kind so that a million bad rows make one message. */
export class ProblemLog {
  private readonly groups = new Map<string, Group>()

  constructor(private readonly place: Place = {}) {}

  /** A problem that many rows may have. Only the first of a kind in each column is described. */
  add(severity: Problem['severity'], kind: string, place: Place, describe: () => Finding): void {
    const key = `${kind}\n${place.column}\n${place.file}\n${place.sheet}`
    let group = this.groups.get(key)
    if (!group) {
      group = { severity, place: { ...this.place, ...place }, finding: describe(), rows: [], count: 0 }
      this.groups.set(key, group)
    }
    group.count++
    if (place.row !== undefined && group.rows.length < MAX_ROWS_LISTED) group.rows.push(place.row)
  }

  /** A problem of its own. */
  note(severity: Problem['severity'], finding: Finding, place: Place = {}): void {
    this.add(severity, typeof finding === 'string' ? finding : finding.text, place, () => finding)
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

/** The errors and questions. Where one is of a whole file, that file's warnings come too, as they often hold the cause. */
export function inputErrorOf(problems: readonly Problem[]): InputError {
  const faults = problems.filter(stopsImport)
  const isContext = (problem: Problem): boolean =>
    !stopsImport(problem) &&
    faults.some(({ severity, file, row }) => severity === 'error' && file === problem.file && !row)
  return new InputError([...faults, ...problems.filter(isContext)])
}

function describeGroup({ severity, place, finding, rows, count }: Group): ImportProblem {
  const text = (typeof finding === 'string' ? finding : finding.text) + describeOthers(rows, count)
  const problem = { severity, ...place, message: text, ...(rows.length > 0 && { count, rows }) }
  if (typeof finding === 'string') return problem
  const { option, example, choices } = finding
  const how = ONLY_IN_JSON.includes(option)
    ? `"${option}": ${example} in import.json`
    : `--${option.replace('_', '-')} ${example}, or "${option}" in import.json`
  const message = `${text} ${severity === 'warning' ? 'To change that, give' : 'Give'} ${how}.`
  return { ...problem, message, finding: text, option, ...(choices && { choices }) }
}

function describeOthers(rows: readonly number[], count: number): string {
  if (count === 1) return ''
  const others = [...new Set(rows)].slice(1, 6).map(String)
  if (others.length === 0) return ` There ${count === 2 ? 'is' : 'are'} ${count - 1} more like it.`
  const list = count - 1 > others.length ? `${others.join(', ')}, …` : listSome(others)
  return ` Likewise in ${counted(count - 1, 'more row')}: ${list}${list.endsWith('…') ? '' : '.'}`
}

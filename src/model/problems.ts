import { closest, distance } from 'fastest-levenshtein'
import type { Conflict } from './conflict'
import { listOf, msg, type Message } from './message'

/** Something in the input that the planner can find and fix. */
export interface Problem {
  /** An error stops the work. A warning says what was skipped or looks wrong. A question needs an option to answer it. */
  readonly severity: 'error' | 'warning' | 'question'
  /** What we found, and what would be accepted. */
  readonly message: Message
  readonly file?: string
  readonly sheet?: string
  /** As a spreadsheet shows it, counting from 1. */
  readonly row?: number
  /** The heading as the file has it. */
  readonly column?: string
  /** For an impossible plan: what cannot all hold. */
  readonly conflict?: Conflict
}

/** Bad input or an impossible plan, as opposed to a fault of ours. */
export class InputError extends Error {
  readonly problems: readonly Problem[]

  constructor(cause: Message | readonly Problem[]) {
    super()
    this.name = 'InputError'
    this.problems = Array.isArray(cause) ? cause : [{ severity: 'error', message: cause as Message }]
  }

  /** Every problem with its place, one to a line. */
  get text(): Message {
    return listOf(this.problems.map(describeProblem), 'lines')
  }

  /** For the log. */
  override get message(): string {
    return JSON.stringify(this.text)
  }
}

/** hubs.xlsx, sheet "North", row 14, column "Stock": found "2.5"; enter a whole number of modules. */
export function describeProblem({ file, sheet, row, column, message }: Problem): Message {
  const place = [
    file,
    sheet && msg('problem.sheet', { sheet }),
    row && msg('problem.row', { row }),
    column && msg('problem.column', { column }),
  ].filter(Boolean)
  return place.length > 0 ? msg('problem.at', { place: listOf(place), message }) : message
}

/** The known name that `text` is most likely a misspelling of, if any is near enough. */
export function nearestName(text: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined
  const wanted = text.toLowerCase()
  const folded = known.map((name) => name.toLowerCase())
  const best = closest(wanted, folded)
  return distance(wanted, best) <= Math.max(2, wanted.length / 2) ? known[folded.indexOf(best)] : undefined
}

import { msg, type Message } from '../../model/message'
import type { ProblemLog } from '../problem-log'

const ROWS_KEPT = 100

interface Fault {
  readonly kind: string
  readonly column?: string
  readonly why: Message
  readonly rows: number[]
  count: number
}

/** The rows of a history whose form is not understood. Only their number, at the end, shows whether they may be skipped. */
export class UnreadableRows {
  private readonly faults = new Map<string, Fault>()
  private count = 0

  add(kind: string, column: string | undefined, row: number, describe: () => Message): void {
    const key = `${kind}\n${column}`
    let fault = this.faults.get(key)
    if (!fault) this.faults.set(key, (fault = { kind, column, why: describe(), rows: [], count: 0 }))
    if (fault.count++ < ROWS_KEPT) fault.rows.push(row)
    this.count++
  }

  /** `allowed` is the mapping's `bad_rows`. */
  report(log: ProblemLog, rowsRead: number, allowed = 0): void {
    const { count } = this
    const maySkip = count <= allowed
    const choices = [{ label: msg('time-file.skip-bad-rows', { count }), answer: { bad_rows: count } }]
    for (const { kind, column, why, rows, count: own } of this.faults.values()) {
      const text = msg('time-file.bad-rows', { why, count, total: count + rowsRead })
      const wayOn = rowsRead > 0 ? ({ text, option: 'bad_rows', example: String(count), choices } as const) : why
      const finding = maySkip ? msg('row.skipped', { why }) : wayOn
      for (let at = 0; at < own; at++)
        log.add(maySkip ? 'warning' : 'error', kind, { row: rows[at], column }, () => finding)
    }
  }
}

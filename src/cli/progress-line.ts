import type { Message } from '../model/message'
import { say } from '../text/say'

const MS_BETWEEN_LINES = { terminal: 100, log: 2000 }

/** Progress on standard error: one line that rewrites itself on a terminal, and a line now and then elsewhere. */
export class ProgressLine {
  private lastShown = -Infinity
  private lastStage?: string

  /** A new `stage` is always shown. */
  show(step: Message, detail?: Message): void {
    const stage = say(step)
    const { isTTY, columns } = process.stderr
    const isDue = performance.now() - this.lastShown >= MS_BETWEEN_LINES[isTTY ? 'terminal' : 'log']
    if (stage === this.lastStage && !isDue) return
    this.lastStage = stage
    this.lastShown = performance.now()
    const text = detail ? `${stage}: ${say(detail)}` : stage
    process.stderr.write(isTTY ? `\r\x1b[K${text.slice(0, (columns || 80) - 1)}` : `${text}\n`)
  }

  clear(): void {
    if (process.stderr.isTTY && this.lastStage !== undefined) process.stderr.write('\r\x1b[K')
  }
}

/** Showing long work, and stopping it. */
import { t } from '../text/say'
import { textOf, type Words } from './text'

const MS_BETWEEN_LINES = { terminal: 100, log: 2000 }

/** Progress on standard error: one line that rewrites itself on a terminal, and a line now and then elsewhere. */
export class ProgressLine {
  private lastShown = -Infinity
  private lastStage?: string

  /** A new stage is always shown. */
  show(words: Words, detail?: Words): void {
    const { isTTY, columns } = process.stderr
    const stage = textOf(words)
    const isDue = performance.now() - this.lastShown >= MS_BETWEEN_LINES[isTTY ? 'terminal' : 'log']
    if (stage === this.lastStage && !isDue) return
    this.lastStage = stage
    this.lastShown = performance.now()
    const text = detail ? t('cli.progress.with-detail', { stage, detail }) : stage
    process.stderr.write(isTTY ? `\r\x1b[K${text.slice(0, (columns || 80) - 1)}` : `${text}\n`)
  }

  clear(): void {
    if (process.stderr.isTTY && this.lastStage !== undefined) process.stderr.write('\r\x1b[K')
  }
}

/** Fires on Ctrl-C. The handler stays to the end, so that a second one cannot cut the writing short. */
export function stopSignal(): AbortSignal {
  const stop = new AbortController()
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop.abort())
  return stop.signal
}

// Runs of one kind of case over the seeds. Each is made once, however many rows use it.
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { plan } from '../support/plan.mjs'
import { makeCase, reference } from '../support/reference.mjs'
import { GAP } from './baselines.mjs'

const SEEDS = [1, 2, 3]
/** The reference's checker takes cases up to size E. */
const isCheckable = ({ size }) => size !== 'X'

export class Trials {
  /** Every run of ours. */
  runs = []
  #done = new Map()

  constructor(scratch) {
    this.scratch = scratch
  }

  /** By seed: `{ ours, theirs }`. `flags` are for our plan, and `baseline` is given the case's folder. */
  async of(kind, { flags = [], baseline } = {}) {
    const key = JSON.stringify([kind, flags])
    const known = this.#done.get(key)
    if (known && (!baseline || known[0].theirs)) return known
    const trials = []
    for (const seed of SEEDS) {
      // Two at the limit settle the median.
      const atLimit = trials.filter(({ theirs }) => theirs?.isAtLimit)
      const settled = atLimit.length > SEEDS.length / 2 && { ...atLimit[0].theirs, cost: undefined }
      trials.push(await this.#run({ ...kind, seed }, flags, baseline && (settled ? () => settled : baseline)))
    }
    this.#done.set(key, trials)
    return trials
  }

  async #run(kind, flags, baseline) {
    const home = join(this.scratch, 'trial')
    const folder = makeCase(join(home, 'case'), kind)
    const lookahead = (kind.weeks ?? 1) - 1
    const made = await plan(folder, join(home, 'out'), '--lookahead', lookahead, '--threads', 2, '--gap', GAP, ...flags)
    const { window, cost } = made.weeks[0]
    const theirs = await baseline?.(folder)
    const ours = {
      seconds: made.solve_seconds,
      readSeconds: made.readSeconds,
      firstSeconds: made.steps.find((step) => step.cost !== '' && step.cost <= 1.01 * window.cost).seconds,
      peakMb: made.peakMb,
      periods: made.periods,
      gap: window.gap,
      error: isCheckable(kind) ? Math.abs(reference('check', folder, made.file).weeks[0] / cost.total - 1) : undefined,
      boundShare: theirs?.cost === undefined ? undefined : window.bound / theirs.cost,
    }
    rmSync(home, { recursive: true })
    console.error(JSON.stringify({ ...kind, flags, ours, theirs }))
    this.runs.push(ours)
    return { ours, theirs }
  }
}

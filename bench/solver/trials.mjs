// Runs of one kind of case over the seeds. Each is made once, however many rows use it, and is timed alone.
import { availableParallelism } from 'node:os'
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
  #cases = new Map()
  /** By case and plan, since many runs give the same plan. */
  #unchecked = new Map()

  constructor(scratch) {
    this.scratch = scratch
  }

  /** By seed: `{ ours, theirs }`. `flags` are for our plan, and `baseline` is given the case's folder. */
  async of(kind, { flags = [], baseline } = {}) {
    const key = JSON.stringify([kind, flags])
    const known = this.#done.get(key)
    if (known && (!baseline || known[0].theirs)) return known
    const trials = []
    for (const [at, folder] of (await this.#casesOf(kind)).entries()) {
      // Two at the limit settle the median.
      const atLimit = trials.filter(({ theirs }) => theirs?.isAtLimit)
      const settled = atLimit.length > SEEDS.length / 2 && { ...atLimit[0].theirs, cost: undefined }
      const against = baseline && (settled ? () => settled : baseline)
      trials.push(await this.#run({ ...kind, seed: SEEDS[at] }, folder, flags, against))
    }
    this.#done.set(key, trials)
    return trials
  }

  /** Gives each run its `error` from the reference's price. That takes far longer than planning, so it uses every core. */
  async check() {
    const queue = this.#unchecked.values()
    async function work() {
      for (const { folder, file, cost, runs } of queue) {
        const { weeks } = await reference('check', folder, file)
        for (const run of runs) run.error = Math.abs(weeks[0] / cost - 1)
      }
    }
    await Promise.all(Array.from({ length: availableParallelism() }, work))
  }

  #casesOf(kind) {
    const key = JSON.stringify(kind)
    const make = (seed) => makeCase(join(this.scratch, `case-${this.#cases.size}-${seed}`), { ...kind, seed })
    if (!this.#cases.has(key)) this.#cases.set(key, Promise.all(SEEDS.map(make)))
    return this.#cases.get(key)
  }

  async #run(kind, folder, flags, baseline) {
    const out = join(this.scratch, `plan-${this.runs.length}`)
    const made = await plan(folder, out, '--lookahead', (kind.weeks ?? 1) - 1, '--threads', 2, '--gap', GAP, ...flags)
    const { window, cost, modules } = made.weeks[0]
    const theirs = await baseline?.(folder)
    const ours = {
      seconds: made.solve_seconds,
      readSeconds: made.readSeconds,
      firstSeconds: made.steps.find((step) => step.cost !== '' && step.cost <= 1.01 * window.cost).seconds,
      peakMb: made.peakMb,
      periods: made.periods,
      gap: window.gap,
      boundShare: theirs?.cost === undefined ? undefined : window.bound / theirs.cost,
    }
    console.error(JSON.stringify({ ...kind, flags, ours, theirs }))
    this.runs.push(ours)
    if (isCheckable(kind)) {
      const key = JSON.stringify([folder, modules, cost])
      const runs = [...(this.#unchecked.get(key)?.runs ?? []), ours]
      this.#unchecked.set(key, { folder, file: made.file, cost: cost.total, runs })
    }
    return { ours, theirs }
  }
}

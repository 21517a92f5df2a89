// The tuned solver on two threads beside the reference sketch, on cases with 100 scenarios, with its plans checked.
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { plan } from '../support/plan.mjs'
import { makeCase, reference } from '../support/reference.mjs'

const GAP = 0.001
const SKETCH_SECONDS = 300
const MOST_MB = 1500
const RACES = [
  { size: 'C', regime: 'paper' },
  { size: 'E', regime: 'paper' },
  { size: 'A', regime: 'slack' },
]

function checked(label, folder, ours) {
  const [theirs] = reference('check', folder, ours.file).weeks
  const error = Math.abs(theirs / ours.weeks[0].cost.total - 1)
  return {
    name: `${label}: cost against the reference's`,
    measured: error.toExponential(1),
    target: '≤ 1e-6',
    met: error <= 1e-6,
  }
}

async function race(scratch, { size, regime }) {
  const label = `${size}, ${regime}, 1 week`
  const folder = makeCase(join(scratch, 'case'), { size, regime })
  const ours = await plan(folder, join(scratch, 'out'), '--lookahead', 0, '--threads', 2, '--gap', GAP)
  const sketch = reference('sketch', folder, GAP, SKETCH_SECONDS)
  const { bound, gap } = ours.weeks[0].window
  const rows = [
    {
      name: `${label}: solve`,
      measured: `${ours.solve_seconds.toFixed(2)} s to ${(100 * gap).toFixed(3)}%`,
      target: `≤ the sketch's ${sketch.seconds.toFixed(2)} s`,
      met: ours.solve_seconds <= sketch.seconds && gap <= GAP,
    },
    {
      name: `${label}: bound`,
      measured: bound.toFixed(2),
      target: `≤ the sketch's plan, ${sketch.cost.toFixed(2)}`,
      met: bound <= sketch.cost * (1 + 1e-7),
    },
    checked(label, folder, ours),
  ]
  rmSync(folder, { recursive: true })
  return rows
}

export default async function solverSuite({ scratch }) {
  const rows = []
  for (const entry of RACES) rows.push(...(await race(scratch, entry)))
  const folder = makeCase(join(scratch, 'case'), { size: 'E', weeks: 3 })
  const ours = await plan(folder, join(scratch, 'out'), '--lookahead', 2, '--threads', 2)
  const measured = `${Math.round(ours.peakMb)} MB, solved in ${ours.solve_seconds.toFixed(2)} s`
  const label = 'E, paper, 3 weeks'
  rows.push({ name: `${label}: memory`, measured, target: `≤ ${MOST_MB} MB`, met: ours.peakMb <= MOST_MB })
  return [...rows, checked(label, folder, ours)]
}

// The tuned solver against its baselines, as medians over three seeds. `solver:PART` runs one of the PARTS.
import { median, sum } from '../support/figures.mjs'
import { GAP, generalSolvers, paperMethod, sketch } from '../solver/baselines.mjs'
import { Trials } from '../solver/trials.mjs'

const REGIMES = ['paper', 'slack', 'priced']
const inSeconds = (seconds) => `${Number(seconds.toPrecision(3))} s`
const times = (ratio) => `${Number(ratio.toPrecision(3))}×`
const ourMedian = (trials, figure = 'seconds') => median(trials.map(({ ours }) => ours[figure]))
const kindOf = (size, regime, more = {}) => ({ size, regime, ...more })
const nameOf = ({ size, regime, ...more }) =>
  [size, regime, ...Object.entries(more).map((pair) => pair.join(' '))].join(', ')

async function race(trials, kind, baseline, least) {
  const runs = await trials.of(kind, { baseline })
  const theirs = runs.map((run) => run.theirs).toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1]
  const ratio = theirs.seconds / ourMedian(runs)
  const against = `${inSeconds(theirs.seconds)}${theirs.isAtLimit ? ' (its limit)' : ''}`
  const measured = `${inSeconds(ourMedian(runs))} against ${against}: ${times(ratio)}`
  return { name: `${nameOf(kind)}: against ${baseline.name}`, measured, target: `≥ ${least}×`, met: ratio >= least }
}

async function growth(trials, kind, smaller, most, figure = 'seconds') {
  const [small, large] = [ourMedian(await trials.of(smaller), figure), ourMedian(await trials.of(kind), figure)]
  const show = figure === 'seconds' ? inSeconds : (mb) => `${Math.round(mb)} MB`
  const measured = `${show(large)} against ${show(small)}: ${times(large / small)}`
  return {
    name: `${nameOf(kind)}: against ${nameOf(smaller)}`,
    measured,
    target: `≤ ${most}×`,
    met: large <= most * small,
  }
}

async function memory(trials, kind, mostMb) {
  const runs = await trials.of(kind)
  const measured = `${Math.round(ourMedian(runs, 'peakMb'))} MB, ${inSeconds(ourMedian(runs))}`
  return {
    name: `${nameOf(kind)}: memory`,
    measured,
    target: `≤ ${mostMb} MB`,
    met: ourMedian(runs, 'peakMb') <= mostMb,
  }
}

async function shareOfSolve(trials, kind, what, figure, most) {
  const runs = await trials.of(kind)
  const share = median(runs.map(({ ours }) => ours[figure] / ours.seconds))
  const measured = `${inSeconds(ourMedian(runs, figure))} of ${inSeconds(ourMedian(runs))}: ${share.toFixed(2)}`
  return { name: `${nameOf(kind)}: ${what}`, measured, target: `≤ ${most.toFixed(2)}`, met: share <= most }
}

async function inTurn(items, work) {
  const rows = []
  for (const item of items) rows.push(await work(item))
  return rows
}

const PARTS = {
  paper: (trials) => inTurn(['C', 'E'], (size) => race(trials, kindOf(size, 'paper'), sketch, 2)),
  'three-weeks': async (trials) => {
    const kind = kindOf('E', 'paper', { weeks: 3 })
    return [await race(trials, kind, sketch, 4), await memory(trials, kind, 1000)]
  },
  'pooling-a': (trials) => inTurn(['slack', 'priced'], (regime) => race(trials, kindOf('A', regime), sketch, 10)),
  'pooling-c': (trials) => inTurn(['slack', 'priced'], (regime) => race(trials, kindOf('C', regime), sketch, 20)),
  'pooling-e': async (trials) => [
    await growth(trials, kindOf('E', 'priced', { weeks: 2 }), kindOf('C', 'priced', { weeks: 2 }), 8),
  ],
  general: async (trials) => [await race(trials, kindOf('A', 'paper', { scenarios: 20 }), generalSolvers, 500)],
  bpe: async (trials) => [await race(trials, kindOf('C', 'paper', { 'pooling-km': 1 }), paperMethod, 100)],
  x: async (trials) => [
    await growth(trials, kindOf('X', 'paper'), kindOf('E', 'paper'), 15),
    await growth(trials, kindOf('X', 'paper'), kindOf('E', 'paper'), 10, 'peakMb'),
  ],
  scenarios: async (trials) => [
    await growth(trials, kindOf('C', 'paper', { scenarios: 1000 }), kindOf('C', 'paper'), 10),
  ],
  'first-plan': (trials) =>
    inTurn(REGIMES, (regime) =>
      shareOfSolve(trials, kindOf('E', regime), 'first plan within 1%', 'firstSeconds', 1 / 3),
    ),
  reading: (trials) =>
    inTurn([kindOf('C', 'paper'), ...REGIMES.map((regime) => kindOf('E', regime))], (kind) =>
      shareOfSolve(trials, kind, 'reading', 'readSeconds', 1),
    ),
  threads: (trials) =>
    inTurn([kindOf('C', 'priced'), kindOf('E', 'slack')], async (kind) => {
      const [two, one] = [
        ourMedian(await trials.of(kind)),
        ourMedian(await trials.of(kind, { flags: ['--threads', 1] })),
      ]
      const measured = `${inSeconds(two)} against ${inSeconds(one)}: ${times(one / two)}`
      return { name: `${nameOf(kind)}: two threads against one`, measured, target: '≥ 1.6×', met: one >= 1.6 * two }
    }),
  wasm: (trials) =>
    inTurn([kindOf('C', 'paper'), kindOf('C', 'priced'), kindOf('E', 'paper')], async (kind) => {
      const runs = await trials.of(kind, { flags: ['--engine', 'wasm'] })
      const met = runs.every(({ ours }) => ours.gap <= GAP)
      return {
        name: `${nameOf(kind)}: on WebAssembly`,
        measured: inSeconds(ourMedian(runs)),
        target: 'reaches the gap',
        met,
      }
    }),
  'one-cell': (trials) =>
    inTurn(['paper', 'priced'], (regime) => memory(trials, kindOf('C', regime, { hubs: 300, cells: 1 }), 1000)),
}

/** What must hold of every run. */
function checks(runs) {
  const highest = (figure, name, most, show) => {
    const values = runs.map((run) => run[figure]).filter((value) => value !== undefined)
    const worst = Math.max(...values)
    const row = { name, measured: `${show(worst)} over ${values.length} runs`, target: `≤ ${most}`, met: worst <= most }
    return values.length > 0 ? [row] : []
  }
  const [kernel, highs] = ['kernel', 'highs'].map((route) => sum(runs.map(({ periods }) => periods[route])))
  return [
    ...highest('gap', 'The widest gap', GAP, (gap) => gap.toFixed(6)),
    ...highest('error', "The largest difference from the reference's price", 1e-6, (error) => error.toExponential(1)),
    ...highest('boundShare', "The highest bound, over a baseline's plan", 1 + 1e-7, (share) => share.toFixed(7)),
    {
      name: 'LPs that the kernel left to HiGHS',
      measured: `${highs.toLocaleString('en-US')} of ${(kernel + highs).toLocaleString('en-US')}`,
      target: '≤ 1%',
      met: highs <= 0.01 * (kernel + highs),
    },
  ]
}

export default async function solverSuite({ scratch, parts = Object.keys(PARTS) }) {
  const unknown = parts.find((part) => !Object.hasOwn(PARTS, part))
  if (unknown) throw new Error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(', ')}.`)
  const trials = new Trials(scratch)
  const rows = await inTurn(parts, (part) => PARTS[part](trials))
  await trials.check()
  return [...rows.flat(), ...checks(trials.runs)]
}

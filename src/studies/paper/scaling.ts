/** The paper's figure of running time by network size and lookahead. */
import { range, sum } from 'd3-array'
import { msg, type Message } from '../../model/message'
import type { Network } from '../../model/network'
import { columnPairs, emptyScenarioWeek, withSizes, type Scenarios } from '../../model/scenarios'
import type { Findings } from '../../model/study'
import { applicable, column, seriesOf } from '../findings'
import { sampleOf, spanOf, type StudySample } from '../sample'
import type { Study } from '../study-interface'
import { deployed, largestGap, planVariant, shortfallWarnings, WEEK_TIME_LIMIT, withSites } from '../variants'
import { LOOKAHEAD } from './saving-findings'

const LOOKAHEADS = [0, 1, 2]

/** Shorter times are mostly start-up, and their ratios mean nothing. */
const MIN_SECONDS = 0.1

const HUBS = column('hubs', 'number')
const SECONDS = column('seconds_per_week', 'seconds', { decimals: 2 })
const LARGEST_GAP = column('largest_gap', 'share', { key: 'gap', decimals: 3 })
const COLUMNS = [HUBS, column('cells', 'number'), LOOKAHEAD, SECONDS, LARGEST_GAP]

type Row = Record<
  'hubs' | 'cells' | 'lookahead' | 'seconds_per_week' | 'gap' | 'scenarios' | 'threads' | 'longest_window',
  number
>

export const scaling: Study = {
  name: 'scaling',
  title: msg('paper.scaling.title'),
  question: msg('paper.scaling.question'),
  needs: 'demand',
  defaultWeeks: 2,
  parameters: [
    { name: 'sizes', label: msg('paper.scaling.sizes'), unit: 'number', least: 1, most: 8, isWhole: true, default: 4 },
    WEEK_TIME_LIMIT,
  ],
  async run(subject, options, context) {
    const { seed, threads, parameters } = options
    const span = spanOf(subject, options)
    const halvings = range(parameters.sizes).map((times) => Math.ceil(subject.network.hubs.length / 2 ** times))
    const sizes = [...new Set(halvings)].reverse()
    const rows: Row[] = []
    let whole: StudySample | undefined
    context.expectSteps(sizes.length * LOOKAHEADS.length)
    for (const size of sizes) {
      let part: { network: Network; sample: StudySample } | undefined
      for (const lookahead of LOOKAHEADS) {
        const row = await context.step(labelOf({ hubs: size, lookahead }), { threads }, async (report) => {
          whole ??= sampleOf(subject, span, { lookahead: Math.max(...LOOKAHEADS), seed })
          part ??= partOf(subject.network, whole, size)
          part.network = await deployed(part.network, part.sample, options, context, parameters[WEEK_TIME_LIMIT.name])
          const plan = await planVariant({ network: part.network, lookahead }, part.sample, options, context, report)
          return {
            hubs: size,
            cells: part.network.cells.length,
            lookahead,
            seconds_per_week: plan.solve_seconds / span.weeks,
            gap: largestGap(plan),
            scenarios: plan.scenarios,
            threads: plan.threads,
            longest_window: Math.max(...plan.weeks.map(({ window }) => window.weeks)),
          }
        })
        rows.push(row)
      }
    }
    return { ...span, ...findingsOf(rows, options.gap) }
  },
}

function findingsOf(rows: readonly Row[], askedGap: number): Omit<Findings, 'from' | 'weeks'> {
  const [none, one, two] = rows.slice(-LOOKAHEADS.length)
  const hasSeveralSizes = rows.length > LOOKAHEADS.length
  const isShort = two.longest_window <= two.lookahead
  const seconds = Math.max(MIN_SECONDS, one.seconds_per_week)
  const ratio = (row: Row): number => row.seconds_per_week / none.seconds_per_week
  const hasRatios = !isShort && two.seconds_per_week >= MIN_SECONDS
  const series = LOOKAHEADS.map((weeks) => {
    const times = rows.filter((row) => row.lookahead === weeks)
    return seriesOf(msg('paper.scaling.series', { weeks }), times, 'hubs', 'seconds_per_week')
  })
  const gaps = rows.map((row) => ({ label: labelOf(row), gap: row.gap }))
  return {
    headlines: applicable([
      msg('paper.scaling.time', { hubs: one.hubs, seconds, isUnder: one.seconds_per_week < seconds }),
      hasRatios && msg('paper.scaling.ratios', { one: ratio(one), two: ratio(two) }),
    ]),
    rows,
    tables: [{ title: msg('paper.scaling.table'), columns: COLUMNS, rows }],
    charts: [
      { kind: hasSeveralSizes ? 'lines' : 'bars', title: msg('paper.scaling.chart'), x: HUBS, y: SECONDS, series },
    ],
    notes: applicable([
      msg('paper.scaling.note.times', { scenarios: one.scenarios, threads: one.threads }),
      msg('paper.scaling.note.gap'),
      hasSeveralSizes && msg('paper.scaling.note.parts'),
    ]),
    warnings: applicable([...shortfallWarnings(gaps, askedGap), isShort && msg('paper.scaling.short-demand')]),
  }
}

function labelOf({ hubs, lookahead }: Pick<Row, 'hubs' | 'lookahead'>): Message {
  return msg('paper.scaling.step', { hubs, lookahead })
}

/**
 * The first `size` hubs, cell by cell, with their demand copied out, so that no drawing is timed. The other hubs'
 * modules go to the first depot, and a cell that is cut keeps its share of the area.
 */
export function partOf(network: Network, sample: StudySample, size: number): { network: Network; sample: StudySample } {
  const kept = network.cells
    .flatMap((cell) => cell.hubs)
    .slice(0, size)
    .sort((a, b) => a - b)
  const placeOf = new Map(kept.map((hub, at) => [hub, at]))
  const hubs = kept.map((hub) => network.hubs[hub])
  const spares = sum(network.hubs, (hub, at) => (placeOf.has(at) ? 0 : hub.modules))
  const depots = network.depots.map((depot, at) => ({ ...depot, modules: depot.modules + (at === 0 ? spares : 0) }))
  const cells = network.cells.flatMap((cell) => {
    const members = cell.hubs.flatMap((hub) => placeOf.get(hub) ?? [])
    return members.length === 0
      ? []
      : { ...cell, hubs: members, area_km2: (cell.area_km2 * members.length) / cell.hubs.length }
  })
  const copy = ({ names, weeks }: Scenarios): Scenarios => ({
    names,
    weeks: weeks.map((week) => {
      const part = withSizes(emptyScenarioWeek(week.week, week.periodStarts, names.length, size), week.sizes)
      for (const [from, to] of columnPairs(week, part)) {
        for (let at = 0, first = 0; at < to.length; first += network.hubs.length) {
          for (const hub of kept) to[at++] = from[first + hub]
        }
      }
      return part
    }),
  })
  return {
    network: { ...withSites(network, hubs, depots), cells },
    sample: { ...sample, scenarios: copy(sample.scenarios), opening: copy(sample.opening) },
  }
}

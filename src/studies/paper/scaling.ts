/** The paper's figure of running time by network size and lookahead. */
import { formatNumber, formatSeconds } from '../../text/format'
import type { Network } from '../../model/network'
import { counted } from '../../model/problems'
import { emptyScenarioWeek, type Scenarios } from '../../model/scenarios'
import { sum } from '../../model/statistics'
import type { StudyColumn } from '../../model/study'
import { sampleOf, spanOf, type Sample } from '../sample'
import type { Study } from '../study'
import { deployed, planVariant, shortfallWarnings, WEEK_TIME_LIMIT } from '../variants'
import { COLUMNS } from './compare'

const LOOKAHEADS = [0, 1, 2]

/** In seconds. Shorter times are mostly start-up, and their ratios mean nothing. */
const SHORTEST_TIMED = 0.1

const SHORT_DEMAND = 'The scenarios end too soon for a lookahead of two weeks, so its times are too short.'

const HUBS: StudyColumn = { key: 'hubs', label: 'Hubs', unit: 'number' }
const SECONDS: StudyColumn = { key: 'seconds_per_week', label: 'Time for each week', unit: 'seconds', decimals: 2 }

type Row = Record<
  'hubs' | 'cells' | 'lookahead' | 'seconds_per_week' | 'gap' | 'scenarios' | 'threads' | 'longest_window',
  number
>

export const scaling: Study = {
  name: 'scaling',
  title: 'Solving time',
  question: 'How long does a week take to plan, as the network grows and the plan looks further ahead?',
  needs: 'demand',
  defaultWeeks: 2,
  parameters: [
    {
      name: 'sizes',
      label: 'Sizes of network, each half the last',
      unit: 'number',
      least: 1,
      most: 8,
      isWhole: true,
      default: 4,
    },
    WEEK_TIME_LIMIT,
  ],
  async run(subject, options, context) {
    const span = spanOf(subject, options)
    const halvings = Array.from({ length: options.parameters.sizes }, (_, times) =>
      Math.ceil(subject.network.hubs.length / 2 ** times),
    )
    const sizes = [...new Set(halvings)].reverse()
    const rows: Row[] = []
    let whole: Sample | undefined
    context.expectSteps(sizes.length * LOOKAHEADS.length)
    for (const size of sizes) {
      let part: { network: Network; sample: Sample } | undefined
      for (const lookahead of LOOKAHEADS) {
        const row = await context.step(
          labelOf({ hubs: size, lookahead }),
          { threads: options.threads },
          async (tell) => {
            whole ??= sampleOf(subject, span, { lookahead: Math.max(...LOOKAHEADS), seed: options.seed })
            part ??= partOf(subject.network, whole, size)
            part.network = await deployed(
              part.network,
              part.sample,
              options,
              context,
              options.parameters[WEEK_TIME_LIMIT.name],
            )
            const plan = await planVariant({ network: part.network, lookahead }, part.sample, options, context, tell)
            return {
              hubs: size,
              cells: part.network.cells.length,
              lookahead,
              seconds_per_week: plan.solve_seconds / span.weeks,
              gap: Math.max(...plan.weeks.map(({ window }) => window.gap)),
              scenarios: plan.scenarios,
              threads: plan.threads,
              longest_window: Math.max(...plan.weeks.map(({ window }) => window.weeks)),
            }
          },
        )
        rows.push(row)
      }
    }
    const [none, one, two] = rows.slice(-LOOKAHEADS.length)
    const isShort = two.longest_window <= two.lookahead
    const times = (row: Row): string => formatNumber(row.seconds_per_week / none.seconds_per_week, 1)
    return {
      ...span,
      headlines: [
        `With all ${counted(one.hubs, 'hub')} and a week's lookahead, each week takes ${one.seconds_per_week < SHORTEST_TIMED ? `under ${formatSeconds(SHORTEST_TIMED)}` : formatSeconds(one.seconds_per_week)} to plan.`,
        ...(isShort || two.seconds_per_week < SHORTEST_TIMED
          ? []
          : [`One week's lookahead takes ${times(one)} times as long as none, and two weeks' ${times(two)} times.`]),
      ],
      rows,
      tables: [
        {
          title: 'Time by size and lookahead',
          columns: [
            HUBS,
            { key: 'cells', label: 'Cells', unit: 'number' },
            COLUMNS.lookahead,
            SECONDS,
            { key: 'gap', label: 'Largest gap', unit: 'share', decimals: 3 },
          ],
          rows,
        },
      ],
      charts: [
        {
          kind: sizes.length > 1 ? 'lines' : 'bars',
          title: 'Time to plan a week',
          x: HUBS,
          y: SECONDS,
          series: LOOKAHEADS.map((lookahead) => ({
            name: lookahead === 0 ? 'No lookahead' : `Lookahead of ${counted(lookahead, 'week')}`,
            points: rows
              .filter((row) => row.lookahead === lookahead)
              .map((row) => ({ x: row.hubs, y: row.seconds_per_week })),
          })),
        },
      ],
      notes: [
        `Times are by the clock, with ${counted(one.scenarios, 'scenario')} on ${counted(one.threads, 'thread')}, so other ` +
          'work on this computer lengthens them. They leave out reading, forecasting and finding a starting stock.',
        'The gap is how far a plan may be from the best possible one.',
        ...(sizes.length > 1
          ? ['The smaller networks are the first hubs of this one, taken cell by cell, with all its depots.']
          : []),
      ],
      warnings: [
        ...shortfallWarnings(
          rows.map((row) => ({ label: labelOf(row), gap: row.gap })),
          options,
        ),
        ...(isShort ? [SHORT_DEMAND] : []),
      ],
    }
  },
}

function labelOf({ hubs, lookahead }: Pick<Row, 'hubs' | 'lookahead'>): string {
  return `${counted(hubs, 'hub')}, lookahead ${lookahead}`
}

/**
 * The first `size` hubs, cell by cell, with their demand copied out, so that no drawing is timed. The other hubs'
 * modules go to the first depot, and a cell that is cut keeps its share of the area.
 */
export function partOf(network: Network, sample: Sample, size: number): { network: Network; sample: Sample } {
  const kept = network.cells
    .flatMap((cell) => cell.hubs)
    .slice(0, size)
    .sort((a, b) => a - b)
  const placeOf = new Map(kept.map((hub, at) => [hub, at]))
  const hubs = kept.map((hub) => network.hubs[hub])
  const spares = sum(network.hubs.map((hub, at) => (placeOf.has(at) ? 0 : hub.modules)))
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
      const part = emptyScenarioWeek(week.week, week.periodStarts, names.length, size)
      for (const name of ['volumeM3', 'pickups', 'deliveries'] as const) {
        const [from, to] = [week[name], part[name]]
        for (let at = 0, first = 0; at < to.length; first += network.hubs.length) {
          for (const hub of kept) to[at++] = from[first + hub]
        }
      }
      return part
    }),
  })
  return {
    network: { ...network, hubs, depots, cells, sites: [...hubs, ...depots] },
    sample: { ...sample, scenarios: copy(sample.scenarios), opening: copy(sample.opening) },
  }
}

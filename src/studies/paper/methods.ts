/** Races every method on one window, as the paper's figure on its accelerations does. */
import { formatMoney, formatNumber, formatSeconds, formatShare } from '../../text/format'
import { gapBetween, METHODS, type Method, type PlanOptions } from '../../model/plan'
import { counted, InputError } from '../../model/problems'
import type { SolverPaths } from '../../solver/solver'
import { makePlan, type PlanInput } from '../../planning/rolling-plan'
import { sampleOf, spanOf } from '../sample'
import type { Study, Tell } from '../study'
import { deployed } from '../variants'
import { boundsChart, gapChart, type Moment, type Race } from './method-charts'

/** The extensive form goes last, as the likeliest to be refused or to overrun its time. */
const RUNNERS: readonly Method[] = [...METHODS.filter((method) => method !== 'extensive'), 'extensive']

const OUTCOMES: Record<Race['stop'], string> = {
  'gap-reached': 'Reached the gap',
  'time-limit': 'Ran out of time',
  interrupted: 'Stopped',
  refused: 'Too large',
}

export const methods: Study = {
  name: 'methods',
  title: 'Methods',
  question: "How fast does each solving method close in on the best plan, the paper's four among them?",
  needs: 'demand',
  defaultWeeks: 1,
  parameters: [
    { name: 'time-limit', label: 'Time limit for each method', unit: 'seconds', least: 0, most: 1e6, default: 60 },
    { name: 'lookahead', label: 'Lookahead', unit: 'weeks', least: 0, most: 12, isWhole: true, default: 0 },
  ],
  async run(subject, options, context) {
    const { gap, threads, seed } = options
    const { lookahead, 'time-limit': timeLimitSeconds } = options.parameters
    const span = spanOf(subject, { ...options, weeks: 1 })
    const sample = sampleOf(subject, span, { lookahead, seed })
    const shared: Omit<PlanOptions, 'method'> = { ...span, lookahead, gap, threads, seed, timeLimitSeconds }
    let network: PlanInput['network'] | undefined
    const races: Race[] = []
    context.expectSteps(RUNNERS.length)
    for (const method of RUNNERS) {
      // Unlike a plan, a time depends on the threads.
      const done = await context.step(`Method ${method}`, { threads }, async (tell) => {
        network ??= await deployed(subject.network, sample, options, context)
        return race({ network, scenarios: sample.scenarios, options: { ...shared, method } }, context.paths, tell)
      })
      races.push(done)
    }

    const rows = races.map(({ method, stop, moments }) => {
      const { seconds = null, cost = null, bound = null } = moments.at(-1) ?? {}
      return {
        method,
        stop,
        seconds,
        cost,
        bound,
        gap: cost === null || bound === null ? null : gapBetween(cost, bound),
      }
    })
    const columns = [
      { key: 'method', label: 'Method', unit: 'text' },
      { key: 'outcome', label: 'Outcome', unit: 'text' },
      { key: 'seconds', label: 'Time', unit: 'seconds', decimals: 2 },
      { key: 'cost', label: 'Best plan', unit: 'money' },
      { key: 'bound', label: 'Bound', unit: 'money' },
      { key: 'gap', label: 'Gap', unit: 'share', decimals: 2 },
    ] as const
    const table = {
      title: 'Where each method stopped',
      note: 'No plan costs less than the bound. The gap is the most that a better plan could still save.',
      columns,
      rows: rows.map((row) => ({ ...row, outcome: OUTCOMES[row.stop] })),
    }
    return {
      ...span,
      headlines: headlinesOf(rows, gap, subject.network.settings.currency),
      rows,
      tables: [table],
      charts: [boundsChart(races), gapChart(races, gap)],
      notes: [
        `Every method solved the same window of ${counted(sample.scenarios.weeks.length, 'week')}, from the same stock ` +
          `and on the same ${counted(sample.scenarios.names.length, 'scenario')}, with a limit of ${formatSeconds(timeLimitSeconds)}.`,
        "B is the paper's Benders decomposition. BP adds Pareto-optimal cuts, BE the ε-optimal master, and BPE both. " +
          'The tuned method is the one that plans use by default, and the extensive form is the whole model as one MIP.',
        'Times are by the clock, so they change with the computer and with what else it is doing. A method can overrun ' +
          'its limit, since it always prices one plan, and since HiGHS looks at the clock only now and then.',
      ],
      warnings: [
        ...sample.warnings,
        ...races.flatMap(({ refusal }) => refusal ?? []),
        ...((options.weeks ?? 1) > 1 ? ['This study solves one window. Give it a lookahead to make that longer.'] : []),
      ],
    }
  },
}

async function race(input: PlanInput, paths: SolverPaths, tell: Tell): Promise<Race> {
  const { method } = input.options
  const moments: Moment[] = []
  try {
    const plan = await makePlan(input, paths, async ({ progress: { seconds, cost, bound } }) => {
      if (cost === null && bound === 0) return
      moments.push({ seconds, cost, bound: Math.max(bound, moments.at(-1)?.bound ?? 0) })
      if (cost !== null) await tell(`gap ${formatShare(gapBetween(cost, bound), 2)} after ${formatSeconds(seconds)}`)
    })
    return { method, stop: plan.weeks[0].window.stop as Race['stop'], moments }
  } catch (error) {
    // The tuned method goes first and takes any size, so what it refuses is wrong with the case itself.
    if (method === 'tuned' || !(error instanceof InputError)) throw error
    return { method, stop: 'refused', moments, refusal: error.text }
  }
}

interface Finish extends Pick<Race, 'method' | 'stop'> {
  readonly seconds: number | null
  readonly cost: number | null
  readonly gap: number | null
}

function headlinesOf(rows: readonly Finish[], gap: number, currency: string): string[] {
  const target = `a gap of ${Number((100 * gap).toPrecision(3))}%`
  const finished = rows.filter(({ stop }) => stop === 'gap-reached').sort((a, b) => a.seconds! - b.seconds!)
  const late = rows.filter(({ stop }) => stop === 'time-limit').sort((a, b) => a.gap! - b.gap!)
  const [first, ...others] = finished.map(
    ({ method, seconds }) =>
      `${method} in ${seconds! < 1 ? `${formatNumber(seconds!, 2)}\u00a0s` : formatSeconds(seconds!)}`,
  )
  const left = late.map((row) => `${row.method} at ${formatShare(row.gap!, 2)}`)
  const cheapest = Math.min(...rows.map(({ cost }) => cost ?? Infinity))
  return [
    first === undefined
      ? `No method reached ${target} in time.`
      : `The first method to reach ${target} was ${first}${others.length > 0 ? `, then ${others.join(', ')}` : ''}.`,
    ...(left.length > 0 ? [`Time ran out with the gap still open for ${left.join(', ')}.`] : []),
    `The best plan that any method found costs ${formatMoney(cheapest, currency)}.`,
  ]
}

/** Times every method on one window, as the paper's figure on its accelerations does. */
import { listOf, msg, type Message } from '../../model/message'
import { gapBetween, METHODS, type Method, type PlanOptions } from '../../model/plan'
import { InputError } from '../../model/problems'
import type { SolverPaths } from '../../solver/solver'
import type { PlanInput } from '../../planning/prepared-case'
import { makePlan } from '../../planning/rolling-plan'
import { applicable, column, GAP, label } from '../findings'
import { sampleOf, spanOf } from '../sample'
import type { Study, ReportDetail } from '../study-interface'
import { deployed, WEEK_TIME_LIMIT } from '../variants'
import { boundsChart, gapChart, type TracePoint, type MethodRun } from './method-charts'

/** The extensive form goes last, as the likeliest to be refused or to overrun its time. */
const IN_ORDER: readonly Method[] = [...METHODS.filter((method) => method !== 'extensive'), 'extensive']

const COLUMNS = [
  column('method', 'text'),
  column('outcome', 'text'),
  column('seconds', 'seconds', { decimals: 2 }),
  column('best_plan', 'money', { key: 'cost' }),
  column('bound', 'money'),
  GAP,
]

export const methods: Study = {
  name: 'methods',
  title: msg('paper.methods.title'),
  question: msg('paper.methods.question'),
  needs: 'demand',
  defaultWeeks: 1,
  parameters: [
    { ...WEEK_TIME_LIMIT, label: msg('paper.methods.time-limit'), least: 0, default: 60 },
    { name: 'lookahead', label: label('lookahead'), unit: 'weeks', least: 0, most: 12, isWhole: true, default: 0 },
  ],
  async run(subject, options, context) {
    const { gap, threads, seed } = options
    const { lookahead, 'time-limit': timeLimitSeconds } = options.parameters
    const span = spanOf(subject, { ...options, weeks: 1 })
    const sample = sampleOf(subject, span, { lookahead, seed })
    const shared: Omit<PlanOptions, 'method'> = { ...span, lookahead, gap, threads, seed, timeLimitSeconds }
    let network: PlanInput['network'] | undefined
    const runs: MethodRun[] = []
    context.expectSteps(IN_ORDER.length)
    for (const method of IN_ORDER) {
      // Unlike a plan, a time depends on the threads.
      const done = await context.step(msg('paper.methods.step', { method }), { threads }, async (report) => {
        network ??= await deployed(subject.network, sample, options, context)
        return timeMethod(
          { network, scenarios: sample.scenarios, options: { ...shared, method } },
          context.paths,
          report,
        )
      })
      runs.push(done)
    }

    const rows = runs.map(({ method, stop, trace }) => {
      const { seconds = null, cost = null, bound = null } = trace.at(-1) ?? {}
      const finalGap = cost === null || bound === null ? null : gapBetween(cost, bound)
      return { method, stop, seconds, cost, bound, gap: finalGap }
    })
    const table = {
      title: msg('paper.methods.table'),
      note: msg('paper.methods.table-note'),
      columns: COLUMNS,
      rows: rows.map((row) => ({ ...row, outcome: msg(`paper.methods.stop.${row.stop}`) })),
    }
    const { weeks, names } = sample.scenarios
    return {
      ...span,
      headlines: headlinesOf(rows, gap, subject.network.settings.currency),
      rows,
      tables: [table],
      charts: [boundsChart(runs), gapChart(runs, gap)],
      notes: [
        msg('paper.methods.note.window', { weeks: weeks.length, scenarios: names.length, seconds: timeLimitSeconds }),
        msg('paper.methods.note.methods'),
        msg('paper.methods.note.times'),
      ],
      warnings: applicable([
        ...sample.warnings,
        ...runs.map(({ refusal }) => refusal),
        (options.weeks ?? 1) > 1 && msg('paper.methods.one-window'),
      ]),
    }
  },
}

async function timeMethod(input: PlanInput, paths: SolverPaths, report: ReportDetail): Promise<MethodRun> {
  const { method } = input.options
  const trace: TracePoint[] = []
  try {
    const plan = await makePlan(input, paths, async ({ progress: { seconds, cost, bound } }) => {
      if (cost === null && bound === 0) return
      trace.push({ seconds, cost, bound: Math.max(bound, trace.at(-1)?.bound ?? 0) })
      if (cost !== null) await report(msg('paper.methods.progress', { gap: gapBetween(cost, bound), seconds }))
    })
    return { method, stop: plan.weeks[0].window.stop as MethodRun['stop'], trace }
  } catch (error) {
    // The tuned method goes first and takes any size, so what it refuses is wrong with the case itself.
    if (method === 'tuned' || !(error instanceof InputError)) throw error
    return { method, stop: 'refused', trace, refusal: error.text }
  }
}

interface MethodRow extends Pick<MethodRun, 'method' | 'stop'> {
  readonly seconds: number | null
  readonly cost: number | null
  readonly gap: number | null
}

function headlinesOf(rows: readonly MethodRow[], gap: number, currency: string): Message[] {
  const finished = rows.filter(({ stop }) => stop === 'gap-reached').sort((a, b) => a.seconds! - b.seconds!)
  const late = rows.filter(({ stop }) => stop === 'time-limit').sort((a, b) => a.gap! - b.gap!)
  const [first, ...others] = finished.map(({ method, seconds }) =>
    msg('paper.methods.finished', { method, seconds: seconds!, isBrief: seconds! < 1 }),
  )
  const open = late.map((row) => msg('paper.methods.unfinished', { method: row.method, gap: row.gap! }))
  const cheapest = Math.min(...rows.map(({ cost }) => cost ?? Infinity))
  return applicable([
    first === undefined
      ? msg('paper.methods.none-finished', { gap })
      : msg('paper.methods.order', { gap, first, others: listOf(others), count: others.length }),
    open.length > 0 && msg('paper.methods.ran-out', { methods: listOf(open) }),
    msg('paper.methods.cheapest', { cheapest, currency }),
  ])
}

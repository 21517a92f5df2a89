/** The plans under each cap on moves, as a planner reads them. */
import { formatMoney, formatNumber, formatShare } from '../../text/format'
import type { Plan } from '../../model/plan'
import { counted } from '../../model/problems'
import { share } from '../../model/statistics'
import type { StudyTable } from '../../model/study'
import type { MovesPoint, TradeOff } from '../../model/trade-offs'
import type { PlanInput } from '../../planning/rolling-plan'
import { GAP_COLUMN, GAP_NOTE, headerOf } from './curve'

export interface CappedPlan extends Pick<MovesPoint, 'cap' | 'moved' | 'cost'> {
  readonly plan: Plan
}

const MAX_OF_THE_SAVING = 0.75

function shareOfSaving(points: readonly CappedPlan[], { cost }: CappedPlan): number {
  return share(points[0].cost - cost, points[0].cost - points.at(-1)!.cost)
}

/** The first that brings most of the saving. */
export function suggestedPoint(points: readonly CappedPlan[]): number {
  return Math.max(
    0,
    points.findIndex((point) => shareOfSaving(points, point) >= MAX_OF_THE_SAVING),
  )
}

export function movesFindings(about: {
  input: PlanInput
  networkName: string
  /** Each moves more and costs less than the one before. */
  points: readonly CappedPlan[]
  suggested: number
  /** The suggested plan, with its reasons. */
  explained: Plan
}): TradeOff {
  const { input, networkName, points: plans, suggested, explained } = about
  const { settings, sites } = input.network
  const names = new Map(sites.map(({ id, name }) => [id, name]))
  const span = counted(explained.weeks[0].window.weeks + settings.tail_weeks, 'week')
  const points = plans.map(({ cap, moved, cost, plan }): MovesPoint => {
    const [{ window, overflow_risk, moves }] = plan.weeks
    const listed = moves.map(({ from, to, modules }) => ({ from, to, modules }))
    return { cap, moved, cost, gap: window.gap, overflow_risk, moves: listed }
  })
  const rows = points.map(({ moves, ...point }, at) => ({
    ...point,
    orders: moves.length,
    saving: plans[0].cost - point.cost,
    share_of_saving: plans.length > 1 ? shareOfSaving(plans, plans[at]) : null,
  }))
  const curve: StudyTable = {
    title: 'The best plan for each number of modules',
    columns: [
      { key: 'moved', label: 'Modules moved', unit: 'modules' },
      { key: 'cost', label: `Cost over ${span}`, unit: 'money' },
      { key: 'saving', label: 'Saved', unit: 'money' },
      { key: 'share_of_saving', label: 'Of the saving', unit: 'share', decimals: 0 },
      { key: 'overflow_risk', label: 'Overflow risk', unit: 'share' },
      GAP_COLUMN,
    ],
    rows,
  }
  const moves: StudyTable = {
    title: `The moves of the plan with ${counted(plans[suggested].moved, 'module')}`,
    columns: [
      { key: 'from', label: 'From', unit: 'text' },
      { key: 'to', label: 'To', unit: 'text' },
      { key: 'modules', label: 'Modules', unit: 'modules' },
      { key: 'reason', label: 'Why', unit: 'text' },
    ],
    rows: explained.weeks[0].moves.map(({ from, to, modules, reason }) => ({
      from: names.get(from)!,
      to: names.get(to)!,
      modules,
      reason: reason!,
    })),
  }
  return {
    ...headerOf(input, networkName, explained),
    study: 'fewer-moves',
    title: 'Fewer moves',
    question: 'How much of the saving do the first few moves bring?',
    headlines: headlinesOf(plans, suggested, (value) => `${formatMoney(value, settings.currency)} over ${span}`),
    suggested,
    points,
    rows,
    tables: moves.rows.length > 0 ? [curve, moves] : [curve],
    charts: [
      {
        kind: 'lines',
        title: 'Cost against the modules moved',
        x: { label: 'Modules moved in the first week', unit: 'modules' },
        y: { label: `Cost over ${span}`, unit: 'money' },
        series: [{ name: 'Best plan', points: points.map(({ moved, cost }) => ({ x: moved, y: cost })) }],
      },
    ],
    notes: [
      `Each point is planned anew under a cap on the modules moved, which holds in every week. Its cost is for the ${span} that a plan weighs, moves included. The saving is against the first point.`,
      GAP_NOTE,
    ],
    warnings: input.warnings ?? [],
  }
}

function headlinesOf(points: readonly CappedPlan[], suggested: number, money: (value: number) => string): string[] {
  const [first, chosen, last] = [points[0], points[suggested], points.at(-1)!]
  if (points.length === 1) {
    return [
      first.moved === 0
        ? 'No move pays in the first week, so there is none to leave out.'
        : `The best plan moves ${counted(first.moved, 'module')}, and no cap below that keeps to the rules and limits.`,
    ]
  }
  const whole = money(first.cost - last.cost)
  const before = points.at(-2)!
  const brings = (point: CappedPlan): string =>
    `Moving ${counted(point.cap ?? point.moved, 'module')} a week brings ${formatShare(shareOfSaving(points, point), 0)}`
  return [
    chosen === last
      ? `The saving of ${whole} needs all ${counted(last.moved, 'module')}. ${brings(before)} of it.`
      : `${brings(chosen)} of the saving. The best plan moves ${formatNumber(last.moved)}, and saves ${whole}.`,
    ...(first.moved > 0
      ? [`Rules, limits or closings force the first ${counted(first.moved, 'module')} to move.`]
      : []),
  ]
}

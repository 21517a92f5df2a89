import { isSameMove, type MoveEdit } from '../../model/edits'
import type { Message } from '../../model/message'
import type { Move, Plan } from '../../model/plan'
import type { Pricer } from '../pricer'
import type { PlanInput } from '../prepared-case'
import { windowAt } from '../rolling-horizon'
import { brokenLimits } from './broken-limits'

/** The network and options that a plan is made under. */
export type Terms = Pick<PlanInput, 'network' | 'options'>

/** The plan with its edits listed, its edited moves marked, and a warning for each limit that it breaks. */
export function markEdits(
  planner: Pricer,
  terms: Terms,
  plan: Plan,
  all: readonly MoveEdit[],
  cuts: readonly Message[] = [],
): Plan {
  const edits = all.filter((edit) => plan.weeks.some(({ week }) => week === edit.week))
  const weeks = plan.weeks.map((week) => {
    const own = edits.filter((edit) => edit.week === week.week)
    const mark = (move: Move): Move => {
      const edit = own.find((one) => isSameMove(one, move))
      return { ...move, edit: edit && { was: edit.was, by: edit.by, date: edit.date, note: edit.note } }
    }
    return { ...week, moves: week.moves.map(mark) }
  })
  const broken = brokenLimits(terms.network, plan, (week, before) => windowAt(terms, planner.weeks, week, before))
  const edit_warnings = [...broken, ...cuts]
  return { ...plan, warnings: [...edit_warnings, ...plan.warnings], weeks, edits, edit_warnings }
}

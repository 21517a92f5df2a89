import { isSameMove, type Edit, type EditMark } from '../../model/edits'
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
  all: readonly Edit[],
  cuts: readonly Message[] = [],
): Plan {
  const kept = all.filter((edit) => plan.weeks.some(({ week }) => week === edit.week))
  const weeks = plan.weeks.map((week) => {
    const own = kept.filter((edit) => edit.week === week.week)
    return { ...week, moves: week.moves.map((move) => ({ ...move, edit: markOf(move, own) })) }
  })
  const broken = brokenLimits(terms.network, plan, (week, before) => windowAt(terms, planner.weeks, week, before))
  const edit_warnings = [...broken, ...cuts]
  const [edits, ofTrips] = [
    kept.filter((edit) => edit.kind === undefined),
    kept.filter((edit) => edit.kind !== undefined),
  ]
  const trip_edits = ofTrips.length > 0 ? ofTrips : undefined
  return { ...plan, warnings: [...edit_warnings, ...plan.warnings], weeks, edits, trip_edits, edit_warnings }
}

/** The moves of a hub whose stop was changed bear that edit's mark, so that its note reaches the crew. */
function markOf(move: Move, edits: readonly Edit[]): EditMark | undefined {
  for (const edit of edits) {
    const { by, date, note } = edit
    if (edit.kind === undefined && isSameMove(edit, move)) return { was: edit.was, by, date, note }
    if (edit.kind === 'stop' && (edit.site === move.to || edit.site === move.from))
      return { was: Math.max(0, edit.site === move.to ? edit.was : -edit.was), by, date, note }
  }
  return undefined
}

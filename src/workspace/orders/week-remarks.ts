import type { WeekRemarks } from '../../api/this-week'
import { addWeeks, weekOf, weeksBetween, type IsoDate, type Week } from '../../model/calendar'
import { msg, sentences, type Message } from '../../model/message'
import { describeLateness, describeOldData, describeSkipped, weekDueOn } from '../../model/week-timing'
import { demandOf, recordOf, weeksOf } from '../networks/current'
import type { Context } from '../service/context'
import { planningDay } from '../service/today'

/** A week further than this from the history is better served by a new export than by a forecast. */
const MAX_WEEKS_OFFERED_AHEAD = 13

/** What a planner should know of a week's dates. `historyTo` is the end of the history that it is forecast from. */
export function remarksOn(context: Context, networkId: number, week: Week, historyTo: IsoDate | null): WeekRemarks {
  const { kind, firstWeek, plannableWeeks } = demandOf(context, networkId)
  // The sample city's dates are fixed, and no newer export will come for it.
  if (recordOf(context, networkId).isSample || firstWeek === null) return { remarks: [], isWarning: false, offer: null }
  const today = planningDay()
  const due = weekDueOn(today)
  const approved = context.store.orders.lastApprovedWeek(networkId)
  const isOpen = approved === null || approved < week
  const late = describeLateness(week, today)
  const oldData = isOpen && historyTo !== null && describeOldData(week, historyTo)
  // A week beyond the next is the planner's own choice, of which the approval warns.
  const isNext = isOpen && week <= weeksOf(context, networkId)!.next
  const skipped = isNext && describeSkipped(week, approved ? addWeeks(approved, 1) : firstWeek)
  const isBehind = kind === 'history' && firstWeek < due
  const remedy = late && isBehind && msg('week.import-latest')
  const canPlanDue = plannableWeeks?.last
    ? due <= plannableWeeks.last
    : weeksBetween(firstWeek, due) <= MAX_WEEKS_OFFERED_AHEAD
  const remarks = [remedy ? sentences(late, remedy) : late, oldData, skipped]
  return {
    remarks: remarks.filter((remark): remark is Message => Boolean(remark)),
    isWarning: Boolean(oldData) || (late !== undefined && (isOpen || week < weekOf(today))),
    offer: late && canPlanDue && due >= firstWeek && due > (approved ?? '') ? due : null,
  }
}

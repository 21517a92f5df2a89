/** How a week stands to today's date, to the history and to the weeks approved before it. */
import { addWeeks, dayOf, daysSinceMonday, weekOf, weeksBetween, type IsoDate, type Week } from './calendar'
import { msg, type Message } from './message'

/** From Wednesday on, too little of a week is left for a crew to move modules and for the moves to pay. */
const LAST_DAY_TO_PLAN_OWN_WEEK = 1

/** The week that a planner most likely wants orders for today. */
export function weekDueOn(today: IsoDate): Week {
  return addWeeks(weekOf(today), daysSinceMonday(dayOf(today)) > LAST_DAY_TO_PLAN_OWN_WEEK ? 1 : 0)
}

/** That the week is over, or too far gone to plan. */
export function describeLateness(week: Week, today: IsoDate): Message | undefined {
  if (week >= weekDueOn(today)) return undefined
  return msg(week < weekOf(today) ? 'week.over' : 'week.under-way', { week, today })
}

/** That at least one whole week lies between the history and the week that is forecast from it. */
export function describeOldData(week: Week, historyTo: IsoDate): Message | undefined {
  const days = dayOf(week) - dayOf(historyTo)
  return days > 7 ? msg('week.old-data', { historyTo, days }) : undefined
}

/** That the weeks from `first` up to `week` have no approval. */
export function describeSkipped(week: Week, first: Week): Message | undefined {
  return first < week ? msg('week.skipped', { first, count: weeksBetween(first, week) }) : undefined
}

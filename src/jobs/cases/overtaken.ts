/** Scenarios come before a history, so without this stop an old forecast would be planned from for ever. */
import { addWeeks, weekOf, type IsoDate, type Week } from '../../model/calendar'
import { formatDate } from '../../text/format'
import { InputError } from '../../model/problems'
import type { Scenarios } from '../../model/scenarios'

const weekAfterDay = (day: IsoDate): Week => addWeeks(weekOf(day), 1)

/** For a case. `lastDay` is its history's. */
export function overtakenError({ weeks }: Scenarios, lastDay: IsoDate): InputError {
  const [first, next] = [weeks[0].week, weekAfterDay(lastDay)]
  const ways = [
    'To plan from the history, move the scenarios out of the case.',
    'To renew the scenarios, replace them with those that hubshift forecast writes.',
    ...(weeks.some(({ week }) => week === next) ? [`To plan the coming week from them, give --from ${next}.`] : []),
    `To plan their first week all the same, give --from ${first}.`,
  ]
  const message = `the history has overtaken them. They start on ${first}, and it has parcels up to ${lastDay}. ${ways.join(' ')}`
  return new InputError([{ severity: 'error', file: 'scenarios', message }])
}

/** For the app. `last` is the scenarios' last week. */
export function describeOvertaken(week: Week, last: Week, lastDay: IsoDate): string {
  const next = weekAfterDay(lastDay)
  return (
    `The history has overtaken the imported scenarios: it has parcels up to ${formatDate(lastDay)}, and the week to plan starts on ${formatDate(week)}. ` +
    'Under Data › Files, undo their import to plan from the history, or import newer ones.' +
    (next <= last ? ` To keep them, choose the week of ${formatDate(next)} in the plan’s options.` : '')
  )
}

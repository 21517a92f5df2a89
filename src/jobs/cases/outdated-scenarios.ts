/** Scenarios take precedence over a history, so without these refusals an old forecast would be planned from for ever. */
import { addWeeks, weekOf, type IsoDate, type Week } from '../../model/calendar'
import { msg, type Message } from '../../model/message'
import { InputError } from '../../model/problems'
import type { Scenarios } from '../../model/scenarios'

const weekAfterDay = (day: IsoDate): Week => addWeeks(weekOf(day), 1)

/** For a case. `lastDay` is its history's. */
export function outdatedScenariosError({ weeks }: Scenarios, lastDay: IsoDate): InputError {
  const next = weekAfterDay(lastDay)
  const hasNext = weeks.some(({ week }) => week === next)
  const message = msg('case-input.scenarios-outdated', { first: weeks[0].week, lastDay, next, hasNext })
  return new InputError([{ severity: 'error', file: 'scenarios', message }])
}

/** For the app. `last` is the scenarios' last week. */
export function describeOutdatedScenarios(week: Week, last: Week, lastDay: IsoDate): Message {
  const next = weekAfterDay(lastDay)
  return msg('run.scenarios-outdated', { week, lastDay, next, hasNext: next <= last })
}

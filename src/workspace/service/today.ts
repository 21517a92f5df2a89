import { isIsoDate, localToday, type IsoDate } from '../../model/calendar'
import { msg } from '../../model/message'
import { InputError } from '../../model/problems'

/** The day by which weeks are judged to be over. `HUBSHIFT_TODAY` sets it, to go through past weeks as if live. */
export function planningDay(): IsoDate {
  const given = process.env.HUBSHIFT_TODAY
  if (given && !isIsoDate(given)) throw new InputError(msg('week.bad-today', { given }))
  return given || localToday()
}

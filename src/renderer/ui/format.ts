/** How numbers and dates are written on every screen. */
import type { Timestamp } from '../../api/call'
import { MONTHS } from '../../text/format'

export * from '../../text/format'
export { counted } from '../../model/problems'

/** "4 Jan 2027, 15:04" on this computer's clock. */
export function formatMoment(at: Timestamp): string {
  const moment = new Date(at)
  const time = [moment.getHours(), moment.getMinutes()].map((part) => String(part).padStart(2, '0')).join(':')
  return `${moment.getDate()} ${MONTHS[moment.getMonth()]} ${moment.getFullYear()}, ${time}`
}

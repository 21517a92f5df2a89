/** What a network with a van needs before it is planned. */
import { refuseUnknownCountry, suggestCountry } from '../../demand/countries'
import { parseAccessHours, PUBLIC_HOLIDAY, withUnreadableHours } from '../../model/access-hours'
import { dateOf, dayOf, type IsoDate } from '../../model/calendar'
import { msg, someOf } from '../../model/message'
import type { Network } from '../../model/network'
import { InputError } from '../../model/problems'
import { quoted } from '../../model/sheet-text'

/** No plan or study looks further than this past the last date that it is given. */
const DAYS_AHEAD = 2 * 366

/** Refuses access hours that cannot be read, and adds the public holidays from `first` on if some hours name them. */
export async function readyForTrips(network: Network, first: IsoDate, last = first): Promise<Network> {
  const { settings, hubs } = network
  if (settings.van_modules === undefined) return network
  const unreadable = withUnreadableHours(hubs).map(({ name, access_hours }) =>
    msg('van.hub-with-hours', { name, hours: quoted(access_hours!) }),
  )
  if (unreadable.length > 0) throw new InputError(msg('van.unreadable-hours', { hubs: someOf(unreadable) }))

  const texts = [...new Set(hubs.flatMap(({ access_hours }) => access_hours ?? []))]
  if (!texts.some((text) => parseAccessHours(text)![PUBLIC_HOLIDAY])) return network
  await refuseUnknownCountry(settings.country)
  const country = settings.country ?? (await suggestCountry(hubs))
  // Loaded on demand, as it brings every country's holidays with it.
  const { publicHolidays } = await import('../../demand/forecast/holiday-calendar')
  // The hours of the day before can run past midnight.
  const days = publicHolidays(country, dayOf(first) - 1, dayOf(last) + DAYS_AHEAD)
  return { ...network, publicHolidays: days.map(({ day }) => dateOf(day)) }
}

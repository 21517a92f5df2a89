/** Invented hours, contacts and notes for the sample city's hubs. Contacts are roles, and no number is anyone's. */
import type { HubRow } from '../model/tables'
import type { LandUse } from './names'

type Access = Pick<HubRow, 'access_hours' | 'contact' | 'access_note'>

const ACCESS: Readonly<Record<LandUse, readonly Access[]>> = {
  homes: [
    { access_note: 'Outdoors, beside the cycle racks.' },
    { access_hours: 'Mon-Sat 08:00-20:00', contact: 'Caretaker', access_note: 'Ring at the side gate.' },
    { access_hours: '24/7' },
    { access_hours: 'Mon-Fri 08:00-13:00', contact: 'Estate office', access_note: 'Fetch the key from the office.' },
  ],
  offices: [
    { access_hours: 'Mon-Fri 07:00-19:00', contact: 'Reception', access_note: 'Sign in, and use the goods lift.' },
    { access_hours: 'Mon-Fri 08:00-18:00', contact: 'Facilities desk' },
    { access_hours: 'Mon-Fri 08:00-17:00', contact: 'Security lodge', access_note: 'The loading bay is 2.6 m high.' },
  ],
  shops: [
    { access_hours: 'Mon-Sat 09:00-18:00', contact: 'Duty manager', access_note: 'Park in the yard at the back.' },
    { access_hours: 'Mon-Sat 07:00-22:00, Sun 10:00-16:00', contact: 'Service counter' },
    {
      access_hours: 'Tue-Sat 09:00-12:30, 14:00-18:00',
      contact: 'Shopkeeper',
      access_note: 'Two steps: take the ramp.',
    },
  ],
}

/** The hubs of each land use take its entries in turn. */
export function accessOf(use: LandUse, hub: number): Access {
  return ACCESS[use][hub % ACCESS[use].length]
}

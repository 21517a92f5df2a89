import type { Screen } from '../../api/events'
import type { Preferences, Session } from '../../api/session'
import { call } from '../api/client'
import { queryClient } from '../api/queries'
import { navigate } from './navigation'

export async function setPreferences(changes: Partial<Preferences>): Promise<void> {
  const preferences = await call('setPreferences', changes)
  queryClient.setQueryData<Session>(['getSession', {}], (session) => session && { ...session, preferences })
}

/** The planner has said whether this network has a van, so This week no longer asks. */
export async function closeVanOffer(networkId: number): Promise<void> {
  const { askedAboutVan = [] } = (await call('getSession', {})).preferences
  if (!askedAboutVan.includes(networkId)) await setPreferences({ askedAboutVan: [...askedAboutVan, networkId] })
}

/** Makes a network the one that the screens show, now and after a restart. */
export async function openNetwork(networkId: number, screen: Screen): Promise<void> {
  // A network that was just made may not be in the list on screen yet.
  queryClient.setQueryData(['listNetworks', {}], await call('listNetworks', {}))
  await setPreferences({ networkId })
  navigate(screen)
}

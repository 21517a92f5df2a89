/** Where the planner is. It is kept in the address, as `#/plan/12`, so that Back and reloading work. */
import { SCREENS, type Screen } from '../../api/events'
import type { NetworkDetails } from '../../api/networks'
import { SharedState, useStore } from '../ui/store'

export interface Route {
  readonly screen: Screen
  /** What the screen shows: a run, a week or a tab. */
  readonly detail?: string
}

/** What every screen but Start is given. A screen starts afresh when the network is switched. */
export interface ScreenProps {
  readonly network: NetworkDetails
  readonly detail?: string
}

function readAddress(): Route | null {
  const [, name, detail] = location.hash.split('/')
  const screen = SCREENS.find((known) => known === name)
  try {
    return screen ? { screen, detail: detail ? decodeURIComponent(detail) : undefined } : null
  } catch {
    return null
  }
}

const route = new SharedState(readAddress())
addEventListener('popstate', () => route.set(readAddress()))

/** With `replace`, Back does not return to the place that is left. */
export function navigate(screen: Screen, detail?: string | number, { replace = false } = {}): void {
  const hash = detail === undefined ? `#/${screen}` : `#/${screen}/${encodeURIComponent(detail)}`
  if (hash === location.hash) return
  history[replace ? 'replaceState' : 'pushState'](null, '', hash)
  route.set(readAddress())
}

export function currentScreen(): Screen | undefined {
  return route.get()?.screen
}

export function isShowing(screen: Screen, detail: string): boolean {
  return currentScreen() === screen && route.get()?.detail === detail
}

/** Null until the planner has gone anywhere. */
export function useRoute(): Route | null {
  return useStore(route)
}

import type { Preferences } from '../../api/session'
import { SharedState, useStore } from '../ui/store'

const systemIsDark = matchMedia('(prefers-color-scheme: dark)')
const theme = new SharedState<'light' | 'dark'>('light')
let preferred: Preferences['theme'] = 'system'

export function applyTheme(preference: Preferences['theme']): void {
  preferred = preference
  const shown = preference === 'system' ? (systemIsDark.matches ? 'dark' : 'light') : preference
  document.documentElement.dataset.theme = shown
  theme.set(shown)
}

applyTheme(preferred)
systemIsDark.addEventListener('change', () => applyTheme(preferred))

/** For a canvas, which must read the tokens again when the theme changes. */
export function useTheme(): 'light' | 'dark' {
  return useStore(theme)
}

/** Menu commands and their shortcuts. A command goes to the screen that handles it, which is opened if need be. */
import { useEffect, useEffectEvent } from 'react'
import { SCREENS, type MenuCommand, type Screen } from '../../api/events'
import { isDesktop, onEvent } from '../api/client'
import { navigate } from './navigation'

type Command = Exclude<MenuCommand, `show-${Screen}`>

const HOME_SCREENS: Record<Command, Screen> = {
  'new-network': 'start',
  'open-sample': 'start',
  'open-case': 'start',
  'export-case': 'start',
  'open-backups': 'start',
  'save-copy': 'start',
  'import-file': 'data',
  'start-plan': 'plan',
  'stop-plan': 'plan',
  'export-orders': 'work-orders',
  'print-orders': 'work-orders',
  'open-guide': 'start',
}

/** With Ctrl or ⌘. On the desktop the menus own these keys. */
const SHORTCUTS = new Map<string, MenuCommand>([
  ...SCREENS.map((screen, index) => [String(index + 1), `show-${screen}`] as const),
  ['i', 'import-file'],
  ['e', 'export-orders'],
  ['p', 'print-orders'],
  ['Enter', 'start-plan'],
  ['.', 'stop-plan'],
])

/** How long a command waits for its screen to load, so that it never fires on some later visit. */
const MAX_WAIT_MS = 3000

const handlers = new Map<Command, () => void>()
let waiting: { command: Command; until: number } | null = null

export function runCommand(name: MenuCommand): void {
  const screen = SCREENS.find((known) => name === `show-${known}`)
  if (screen) return navigate(screen)
  const command = name as Command
  const handler = handlers.get(command)
  if (handler) return handler()
  waiting = { command, until: performance.now() + MAX_WAIT_MS }
  navigate(HOME_SCREENS[command])
}

/** Handles a command for as long as the component is on screen. */
export function useCommand(command: Command, handle: () => void): void {
  const handleLatest = useEffectEvent(handle)
  useEffect(() => {
    handlers.set(command, () => handleLatest())
    if (waiting?.command === command && performance.now() < waiting.until) {
      waiting = null
      handleLatest()
    }
    return () => void handlers.delete(command)
  }, [command])
}

export function listenForCommands(): void {
  const runUnlessBusy = (command: MenuCommand): void => {
    // Leaving the screen would throw away what an open dialog holds.
    if (document.querySelector('.dialog')) return
    // A setting that is being typed is saved when its field is left.
    if (document.activeElement?.matches('input, textarea')) (document.activeElement as HTMLElement).blur()
    runCommand(command)
  }
  onEvent('menu', ({ command }) => runUnlessBusy(command))
  if (isDesktop) return
  addEventListener('keydown', (event) => {
    const isShortcut = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey
    const command = event.key === 'F1' ? 'open-guide' : isShortcut && SHORTCUTS.get(event.key)
    if (!command) return
    event.preventDefault()
    runUnlessBusy(command)
  })
}

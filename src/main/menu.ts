import { join } from 'node:path'
import { app, Menu, nativeTheme, shell, type MenuItemConstructorOptions as Item } from 'electron'
import { SCREENS, type MenuCommand, type Screen } from '../api/events'
import type { Preferences, WorkspaceFile } from '../api/session'
import { logPath } from './log'

export interface MenuActions {
  readonly workspace: string | undefined
  readonly recentWorkspaces: readonly WorkspaceFile[]
  send(command: MenuCommand): void
  switchWorkspace(to: 'new' | 'existing' | number): void
  setTheme(theme: Preferences['theme']): void
}

const SCREEN_NAMES: Record<Screen, string> = {
  start: 'Start',
  'this-week': 'This Week',
  data: 'Data',
  demand: 'Demand',
  plan: 'Plan',
  'work-orders': 'Work Orders',
  runs: 'Runs',
  studies: 'Studies',
  'what-ifs': 'What-ifs',
}
const THEME_NAMES = { system: 'As the System', light: 'Light', dark: 'Dark' }
const SEPARATOR: Item = { type: 'separator' }
const isMac = process.platform === 'darwin'

async function showFile(path: string): Promise<void> {
  const failure = await shell.openPath(path)
  if (failure) shell.showItemInFolder(path)
}

export function buildMenu({ workspace, recentWorkspaces, send, switchWorkspace, setTheme }: MenuActions): Menu {
  const command = (id: MenuCommand, label: string, key?: string): Item => {
    return { id, label, accelerator: key && `CmdOrCtrl+${key}`, click: () => send(id) }
  }
  const recent = recentWorkspaces.map(({ location }, place): Item => {
    return { label: location.replaceAll('&', '&&'), click: () => switchWorkspace(place) }
  })
  const themes = (['system', 'light', 'dark'] as const).map((theme): Item => {
    const checked = nativeTheme.themeSource === theme
    return { id: `theme-${theme}`, label: THEME_NAMES[theme], type: 'radio', checked, click: () => setTheme(theme) }
  })
  const file: Item[] = [
    command('new-network', 'New Network…', 'N'),
    command('open-case', 'Open a Case…', 'O'),
    command('open-sample', 'Open the Sample City'),
    SEPARATOR,
    command('import-file', 'Import a File…', 'I'),
    command('export-case', 'Export as a Case…'),
    command('export-orders', 'Export Work Orders…', 'E'),
    command('print-orders', 'Print Work Orders…', 'P'),
    SEPARATOR,
    { id: 'new-workspace', label: 'New Workspace…', click: () => switchWorkspace('new') },
    {
      id: 'open-workspace',
      label: 'Open Workspace…',
      accelerator: 'CmdOrCtrl+Shift+O',
      click: () => switchWorkspace('existing'),
    },
    { id: 'recent-workspaces', label: 'Recent Workspaces', enabled: recent.length > 0, submenu: recent },
    command('open-backups', 'Backups…'),
    command('save-copy', 'Save a Copy for a Colleague…'),
    SEPARATOR,
    { role: isMac ? 'close' : 'quit' },
  ]
  const view: Item[] = [
    ...SCREENS.map((name, index) => command(`show-${name}`, SCREEN_NAMES[name], String(index + 1))),
    SEPARATOR,
    { label: 'Appearance', submenu: themes },
    ...(['resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'] as const).map((role) => ({ role })),
    ...(app.isPackaged ? [] : [{ role: 'toggleDevTools' } as const]),
  ]
  const help: Item[] = [
    { ...command('open-guide', 'The Planner’s Guide'), accelerator: 'F1' },
    SEPARATOR,
    { id: 'show-log', label: 'Show the Log', click: () => void showFile(logPath()) },
    { label: 'Show the Workspace File', click: () => workspace && shell.showItemInFolder(workspace) },
    {
      label: 'Third-Party Licences',
      visible: app.isPackaged,
      click: () => void showFile(join(process.resourcesPath, 'THIRD-PARTY-LICENCES.txt')),
    },
    ...(isMac ? [] : [SEPARATOR, { label: 'About hubshift', click: () => app.showAboutPanel() }]),
  ]
  return Menu.buildFromTemplate([
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: file },
    { role: 'editMenu' },
    { label: '&View', submenu: view },
    { label: '&Plan', submenu: [command('start-plan', 'Plan', 'Enter'), command('stop-plan', 'Stop', '.')] },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    { label: '&Help', role: 'help', submenu: help },
  ])
}

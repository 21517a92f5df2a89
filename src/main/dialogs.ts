/** Native dialogs, each starting where the last one ended. They resolve to undefined if the planner cancels. */
import { existsSync } from 'node:fs'
import { dirname, extname, join } from 'node:path'
import { app, dialog, type BrowserWindow } from 'electron'
import { WORKSPACE_EXTENSION } from '../jobs/home'

const WORKSPACES = [{ name: 'hubshift workspace', extensions: [WORKSPACE_EXTENSION] }]

let lastFolder: string | undefined

const startFolder = (): string => lastFolder ?? [app.getPath('documents')].find(existsSync) ?? app.getPath('home')

function chosen(path: string | undefined, canceled: boolean): string | undefined {
  if (canceled || !path) return undefined
  lastFolder = dirname(path)
  return path
}

export async function chooseFolder(window: BrowserWindow, title: string, button: string): Promise<string | undefined> {
  const { filePaths, canceled } = await dialog.showOpenDialog(window, {
    title,
    buttonLabel: button,
    defaultPath: startFolder(),
    properties: ['openDirectory', 'createDirectory'],
  })
  return chosen(filePaths[0], canceled)
}

export async function chooseFileToSave(window: BrowserWindow, name: string): Promise<string | undefined> {
  const extension = extname(name).slice(1)
  const { filePath, canceled } = await dialog.showSaveDialog(window, {
    defaultPath: join(startFolder(), name),
    filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  })
  return chosen(filePath, canceled)
}

export async function chooseWorkspace(window: BrowserWindow, which: 'new' | 'existing'): Promise<string | undefined> {
  if (which === 'existing') {
    const { filePaths, canceled } = await dialog.showOpenDialog(window, {
      title: 'Open a workspace',
      defaultPath: startFolder(),
      filters: WORKSPACES,
      properties: ['openFile'],
    })
    return chosen(filePaths[0], canceled)
  }
  const { filePath, canceled } = await dialog.showSaveDialog(window, {
    title: 'New workspace',
    buttonLabel: 'Create',
    defaultPath: join(startFolder(), `Depot.${WORKSPACE_EXTENSION}`),
    filters: WORKSPACES,
    properties: ['createDirectory'],
  })
  const path = chosen(filePath, canceled)
  return path && (path.endsWith(`.${WORKSPACE_EXTENSION}`) ? path : `${path}.${WORKSPACE_EXTENSION}`)
}

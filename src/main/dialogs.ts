/** Native dialogs, each starting where the last one ended. They resolve to undefined if the planner cancels. */
import { existsSync } from 'node:fs'
import { dirname, extname, join } from 'node:path'
import { app, dialog, type BrowserWindow, type OpenDialogOptions, type SaveDialogOptions } from 'electron'
import { WORKSPACE_EXTENSION } from '../jobs/home'
import { t } from '../text/say'
import type { FolderPurpose } from '../workspace/service/context'

let lastFolder: string | undefined

const startFolder = (): string => lastFolder ?? [app.getPath('documents')].find(existsSync) ?? app.getPath('home')

function chosen(path: string | undefined, canceled: boolean): string | undefined {
  if (canceled || !path) return undefined
  lastFolder = dirname(path)
  return path
}

async function askToOpen(window: BrowserWindow, options: OpenDialogOptions): Promise<string | undefined> {
  const { filePaths, canceled } = await dialog.showOpenDialog(window, { ...options, defaultPath: startFolder() })
  return chosen(filePaths[0], canceled)
}

async function askToSave(window: BrowserWindow, name: string, options: SaveDialogOptions): Promise<string | undefined> {
  const defaultPath = join(startFolder(), name)
  const { filePath, canceled } = await dialog.showSaveDialog(window, { ...options, defaultPath })
  return chosen(filePath, canceled)
}

export function chooseFolder(window: BrowserWindow, purpose: FolderPurpose): Promise<string | undefined> {
  const [title, buttonLabel] = [t(`dialog.${purpose}.title`), t(`dialog.${purpose}.button`)]
  return askToOpen(window, { title, buttonLabel, properties: ['openDirectory', 'createDirectory'] })
}

export function chooseFileToSave(window: BrowserWindow, name: string): Promise<string | undefined> {
  const extension = extname(name).slice(1)
  const filters = [{ name: extension.toUpperCase(), extensions: [extension] }]
  return askToSave(window, name, { filters, properties: ['createDirectory', 'showOverwriteConfirmation'] })
}

export async function chooseWorkspace(window: BrowserWindow, which: 'new' | 'existing'): Promise<string | undefined> {
  const filters = [{ name: t('dialog.workspace-type'), extensions: [WORKSPACE_EXTENSION] }]
  if (which === 'existing')
    return askToOpen(window, { title: t('dialog.open-workspace'), filters, properties: ['openFile'] })
  const path = await askToSave(window, `${t('dialog.new-workspace-name')}.${WORKSPACE_EXTENSION}`, {
    title: t('dialog.new-workspace'),
    buttonLabel: t('dialog.create'),
    filters,
    properties: ['createDirectory'],
  })
  return path && (path.endsWith(`.${WORKSPACE_EXTENSION}`) ? path : `${path}.${WORKSPACE_EXTENSION}`)
}

/** Asking for a case, and opening it as a new network. Each gives null if the planner cancels. */
import type { NewNetwork } from '../../api/networks'
import { call, isDesktop } from '../api/client'
import { upload } from '../api/files'
import { chooseFiles } from '../ui'

async function importFiles(files: readonly File[]): Promise<NewNetwork | null> {
  if (files.length === 0) return null
  const uploads = []
  for (const file of files) uploads.push(await upload(file))
  return call('importCase', { uploads })
}

export async function chooseCaseFolder(): Promise<NewNetwork | null> {
  if (isDesktop) {
    const folder = await call('chooseCaseFolder', {})
    return folder && call('importCase', { uploads: [folder.upload] })
  }
  return importFiles(await chooseFiles({ isFolder: true }))
}

export async function chooseCaseFiles(): Promise<NewNetwork | null> {
  return importFiles(await chooseFiles({ multiple: true }))
}

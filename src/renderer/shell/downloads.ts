import type { Download } from '../../api/session'
import { listSome } from '../../model/problems'
import { isDesktop } from '../api/client'
import { print, save } from '../api/files'
import { toast } from '../ui'

function warnOf({ warnings }: Download): void {
  if (warnings.length > 0) toast(warnings.join('\n'), { tone: 'warning' })
}

/** Saves files, and says where they went and what was wrong with them. */
export async function saveAndTell(download: Download): Promise<void> {
  const location = await save(download)
  if (location === null) return
  const names = download.files.map(({ name }) => name)
  const what = names.length > 3 ? `${names.length} files` : listSome(names)
  // The planner names a single file in the dialog, so the name that was offered may not be its own.
  toast(isDesktop && names.length === 1 ? `Saved to ${location}.` : `Saved ${what} to ${location}.`)
  warnOf(download)
}

export async function printAndTell(download: Download): Promise<void> {
  await print(download)
  toast('The PDF is ready. Print it from your PDF viewer.')
  warnOf(download)
}

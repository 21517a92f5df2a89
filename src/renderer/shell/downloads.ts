import type { Download } from '../../api/session'
import { listOf, msg } from '../../model/message'
import { isDesktop } from '../api/client'
import { print, save } from '../api/files'
import { say, t, toast } from '../ui'

function showWarnings({ warnings }: Download): void {
  if (warnings.length > 0) toast(say(listOf(warnings, 'lines')), { tone: 'warning' })
}

/** Saves files, and says where they went and what was wrong with them. */
export async function saveAndNotify(download: Download): Promise<void> {
  const location = await save(download)
  if (location === null) return
  const names = download.files.map(({ name }) => name)
  const files = names.length > 3 ? msg('transfer.files', { count: names.length }) : names
  // The planner names a single file in the dialog, so the name that was offered may not be its own.
  toast(
    isDesktop && names.length === 1 ? t('transfer.saved-one', { location }) : t('transfer.saved', { files, location }),
  )
  showWarnings(download)
}

export async function printAndNotify(download: Download): Promise<void> {
  await print(download)
  toast(t('transfer.pdf-ready'))
  showWarnings(download)
}

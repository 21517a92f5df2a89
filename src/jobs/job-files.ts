/** The files that jobs are given, and those that they leave. */
import type { Download } from '../api/session'

export interface Upload {
  readonly name: string
  readonly path: string
  readonly isFolder: boolean
}

/** What an export job leaves in the folder that it was given. */
export type Exported = Pick<Download, 'files' | 'warnings'>

const MAX_NAME_BYTES = 200

/** A name that any file system takes, and that cannot point outside its folder. */
export function safeFileName(name: string): string {
  const safe = name.replace(/[\p{Cc}<>:"/\\|?*]/gu, '_').replace(/^[. ]+|[. ]+$/g, '')
  // The end is kept, for the extension's sake.
  const short = Buffer.from(safe).subarray(-MAX_NAME_BYTES).toString() || 'file'
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(short) ? `_${short}` : short
}

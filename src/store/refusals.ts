/** Why a workspace cannot be used, in a planner's words. */
import { InputError } from '../model/problems'

const NOT_ALLOWED =
  'the file or its folder is read-only, or not yours to write. Copy the file to a folder of your own, and open it there'

const CAUSES = {
  'in-use': 'another hubshift has it open. Close that one first',
  foreign: 'it is not a hubshift workspace, or it is damaged',
  damaged: 'it is damaged. Restore a backup to go on',
  'no-backup':
    'it is damaged, and has no backups beside it. Open a copy that was saved earlier, or ask for the file again',
  folder: 'it is a folder. Name the workspace’s file, which ends in .hubshift',
  missing: 'it is not there. It may have been moved, or be on another drive',
  moved: 'it was moved, replaced or deleted while it was open. Close hubshift and open it again',
  newer: 'a newer or different version of hubshift saved it. Open it with that version',
  full: 'the disk is full. Free some space and try again',
  'write-refused': 'the disk would take no more. It may be full, or you may have used up your share of it',
  'not-allowed': NOT_ALLOWED,
  'no-locks': 'its drive cannot lock files. Copy the file to this computer’s own disk, and open it there',
  'disk-fault': 'the disk reports a fault. Check that it is still connected',
  'too-big': 'one week of this data is more than the 512 MB that a record can hold. Use fewer scenarios',
}

export type Cause = keyof typeof CAUSES

/** By SQLite's extended result code, or else its primary one. */
const RESULT_CODES = new Map<string, Cause>([
  ['BUSY', 'in-use'],
  ['NOTADB', 'foreign'],
  ['CORRUPT', 'damaged'],
  ['FULL', 'full'],
  ['READONLY_DBMOVED', 'moved'],
  ['READONLY', 'not-allowed'],
  ['CANTOPEN', 'not-allowed'],
  ['PERM', 'not-allowed'],
  // SQLite reports FULL only for ENOSPC. A quota, or a limit on the size of files, comes as a failed write.
  ['IOERR_WRITE', 'write-refused'],
  ['IOERR_LOCK', 'no-locks'],
  ['IOERR_RDLOCK', 'no-locks'],
  ['IOERR', 'disk-fault'],
  ['TOOBIG', 'too-big'],
])

const SYSTEM_CODES = new Map<string, Cause>([
  ['ENOSPC', 'full'],
  ['EDQUOT', 'write-refused'],
  ['EFBIG', 'write-refused'],
  ['EIO', 'disk-fault'],
  ...['EACCES', 'EPERM', 'EROFS', 'ENOTDIR', 'EEXIST'].map((code) => [code, 'not-allowed'] as const),
])

export class WorkspaceRefusal extends InputError {
  constructor(
    readonly reason: Cause,
    path: string,
    doing = 'use',
  ) {
    super(`Cannot ${doing} the workspace ${path}: ${CAUSES[reason]}.`)
  }

  /** Whether only a backup can bring the data back. */
  get isLoss(): boolean {
    return this.reason === 'damaged' || this.reason === 'foreign' || this.reason === 'missing'
  }
}

/** Undefined for an error that is a fault of ours. */
export function causeOf(error: unknown): Cause | undefined {
  if (error instanceof WorkspaceRefusal) return error.reason
  // better-sqlite3 refuses such a value itself, with no result code.
  if (error instanceof RangeError && /^The bound .* too big/.test(error.message)) return 'too-big'
  const code = error instanceof Error && 'code' in error ? String(error.code) : ''
  const [, result, primary] = /^SQLITE_(([A-Z]+)\w*)$/.exec(code) ?? []
  return RESULT_CODES.get(result) ?? RESULT_CODES.get(primary) ?? SYSTEM_CODES.get(code)
}

/** A refusal for what the disk or SQLite would not do, or the error itself if it is anything else. */
export function explainRefusal(error: unknown, path: string, doing?: string): unknown {
  const cause = causeOf(error)
  return cause && !(error instanceof WorkspaceRefusal) ? new WorkspaceRefusal(cause, path, doing) : error
}

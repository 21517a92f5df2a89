/** Why a workspace cannot be used. */
import { msg, type Code } from '../model/message'
import { InputError } from '../model/problems'

type Cause<Each = Code> = Each extends `store.cause.${infer Name}` ? Name : never
type Doing = 'use' | 'copy' | 'check' | 'upgrade'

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
    doing: Doing = 'use',
  ) {
    super(msg('store.refusal', { doing, path, cause: msg(`store.cause.${reason}`) }))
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
export function explainRefusal(error: unknown, path: string, doing?: Doing): unknown {
  const cause = causeOf(error)
  return cause && !(error instanceof WorkspaceRefusal) ? new WorkspaceRefusal(cause, path, doing) : error
}

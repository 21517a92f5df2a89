import { msg, type Message } from './message'
import { InputError } from './problems'

/** What the system's error codes mean to a planner. Any other code is not theirs to fix. */
const CAUSES = new Map<string | undefined, Message>([
  ['ENOENT', msg('file-error.missing')],
  ['EACCES', msg('file-error.denied')],
  ['EPERM', msg('file-error.denied')],
  ['EBUSY', msg('file-error.busy')],
  ['EROFS', msg('file-error.read-only')],
  ['ENOSPC', msg('file-error.disk-full')],
  ['EDQUOT', msg('file-error.quota-full')],
  ['EFBIG', msg('file-error.too-large')],
  ['EISDIR', msg('file-error.is-folder')],
  ['ENOTDIR', msg('file-error.file-in-path')],
  ['EEXIST', msg('file-error.is-file')],
  ['ENAMETOOLONG', msg('file-error.path-too-long')],
  ['ELOOP', msg('file-error.link-loop')],
  ['EIO', msg('file-error.disk-fault')],
])

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined
}

/** An InputError for a refusal by the file system, or the error itself if it is anything else. */
export function explainFileError(error: unknown, doing: 'read' | 'write', path: string): unknown {
  const cause = CAUSES.get(errorCode(error))
  return cause ? new InputError(msg('file-error.cannot', { doing, path, cause })) : error
}

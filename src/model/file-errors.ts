import { InputError } from './problems'

const NOT_ALLOWED = 'permission is denied. Check that no other program has it open, and that you may use this folder'

/** What the system's error codes mean to a planner. Any other code is not theirs to fix. */
const CAUSES = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['EACCES', NOT_ALLOWED],
  ['EPERM', NOT_ALLOWED],
  ['EBUSY', 'another program has it open. Close it there and try again'],
  ['EROFS', 'the disk is read-only. Choose another folder'],
  ['ENOSPC', 'the disk is full. Free some space, or choose another disk'],
  ['EDQUOT', 'your share of the disk is full. Free some space, or choose another disk'],
  ['EFBIG', 'the file is too large for this disk. Choose another disk'],
  ['EISDIR', 'it is a folder, not a file'],
  ['ENOTDIR', 'a part of that path is a file, not a folder'],
  ['EEXIST', 'it is a file, not a folder'],
  ['ENAMETOOLONG', 'the path is too long'],
  ['ELOOP', 'its links go round in a circle'],
  ['EIO', 'the disk reports a fault'],
])

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined
}

/** An InputError for a refusal by the file system, or the error itself if it is anything else. */
export function explainFileError(error: unknown, doing: 'read' | 'write', path: string): unknown {
  const cause = CAUSES.get(errorCode(error) ?? '')
  return cause ? new InputError(`Cannot ${doing} ${path}: ${cause}.`) : error
}

import { existsSync } from 'node:fs'
import { rm, stat, statfs } from 'node:fs/promises'
import { dirname } from 'node:path'
import { PATIENT_REMOVAL } from '../../disk/files'
import { JobStopped, runJob } from '../../jobs/run-job'
import { explainFileError } from '../../model/file-errors'
import { megabytes } from '../../model/limits'
import { msg } from '../../model/message'
import { InputError } from '../../model/problems'
import { causeOf, WorkspaceRefusal } from '../../store/refusals'
import type { Context } from '../service/context'
import type { Tracking } from '../service/job-board'

/** Left free after a copy, so that the workspace itself can still be written. */
const SPARE_BYTES = 32 * 2 ** 20
const COPYING_SHARE = 0.7

interface CopyRequest extends Partial<Tracking> {
  readonly path: string
  readonly isForColleague?: boolean
  /** Called at the moment whose state the copy holds. */
  onCopied?(): void
}

/** Copies the open workspace and checks the copy. It is made page for page, so a damaged copy means a damaged workspace. */
export async function makeCheckedCopy({ store: { db }, jobs }: Context, request: CopyRequest): Promise<void> {
  const { path, isForColleague, signal, advance, onCopied } = request
  try {
    await checkRoom(dirname(path), existsSync(db.path) ? (await stat(db.path)).size : 0)
    await db.copyTo(path, { signal, advance: (share) => advance?.(COPYING_SHARE * share) })
    onCopied?.()
    const flaw = await runJob(jobs.launcher, 'checkCopy', { path, isForColleague }, { signal })
    if (flaw) throw new WorkspaceRefusal(flaw, db.path)
  } catch (error) {
    await rm(path, PATIENT_REMOVAL).catch(() => {})
    if (signal?.aborted) throw new JobStopped()
    const cause = causeOf(error)
    if (cause === 'damaged') db.isDamaged = true
    const explained = explainFileError(error, 'write', dirname(path))
    throw cause && !(explained instanceof InputError) ? new WorkspaceRefusal(cause, db.path, 'copy') : explained
  }
}

async function checkRoom(folder: string, bytes: number): Promise<void> {
  const disk = await statfs(folder).catch(() => undefined)
  // Some network drives report no size at all.
  if (!disk?.blocks || disk.bavail * disk.bsize >= bytes + SPARE_BYTES) return
  throw new InputError(msg('backup.disk-too-full', { folder, size: megabytes(bytes + SPARE_BYTES) }))
}

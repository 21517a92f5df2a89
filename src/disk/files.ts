/** Renames and removals that wait for the virus scanners and indexers that briefly lock a new file on Windows. */
import { closeSync, fsyncSync, lstatSync, openSync, readlinkSync, realpathSync, rmSync, type RmOptions } from 'node:fs'
import { dirname, resolve } from 'node:path'
import stubborn from 'stubborn-fs'
import { errorCode } from '../model/file-errors'

/** A file that is open in Excel stays locked, and the planner waits this long to be told. */
const PATIENCE = { timeout: 2000 }

/** For `rm` of a file or a folder that is ours. Node retries only a recursive removal; these delays add up to 2.1 s. */
export const PATIENT_REMOVAL: RmOptions = { recursive: true, force: true, maxRetries: 6, retryDelay: 100 }

export function rename(from: string, to: string): void {
  stubborn.retry.renameSync(PATIENCE)(from, to)
}

/** Removes a file, or a folder with all that it holds, if it is there. */
export function remove(path: string): void {
  rmSync(path, PATIENT_REMOVAL)
}

/** Renames a finished file so that, after a power cut too, the name has either all of it or what it had before. */
export function moveIntoPlace(from: string, to: string): void {
  syncAndClose(stubborn.retry.openSync(PATIENCE)(from, 'r+'))
  rename(from, to)
  try {
    syncAndClose(openSync(dirname(to), 'r'))
  } catch {
    // Windows, and some network drives, cannot sync a folder.
  }
}

function syncAndClose(file: number): void {
  try {
    fsyncSync(file)
  } finally {
    closeSync(file)
  }
}

/** The file that a symbolic link leads to, even if that has been deleted. Any other path is given back as it is. */
export function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path
  try {
    return realpathSync.native(path)
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error
    return followLinks(resolve(realpathSync.native(dirname(path)), readlinkSync(path)))
  }
}

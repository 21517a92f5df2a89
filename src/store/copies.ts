/** Making a copy of a workspace, and looking into one. */
import { open } from 'node:fs/promises'
import Sqlite from 'better-sqlite3'
import type { BackupContents } from '../model/backups'
import { causeOf, WorkspaceRefusal } from './refusals'
import { schemaVersion } from './schema'

export interface CopyControl {
  readonly signal?: AbortSignal
  /** The share copied, from 0 to 1. */
  advance?(share: number): void
}

/** Of 4 KB each: a few milliseconds' work. */
const PAGES_PER_STEP = 256
const MAX_UNSYNCED_PAGES = 4096

/** Yields to the event loop between steps. The caller removes the file if this fails. */
export async function copyInSteps(connection: Sqlite.Database, path: string, control: CopyControl = {}): Promise<void> {
  const file = await open(path, 'wx')
  let syncing: Promise<void> | undefined
  let syncFailure: unknown
  let unsynced = 0
  try {
    const { totalPages: copied } = await connection.backup(path, {
      progress({ totalPages, remainingPages }) {
        control.signal?.throwIfAborted()
        control.advance?.(1 - remainingPages / totalPages)
        // SQLite's last step syncs the copy on this thread, so all but the end of it is synced on another beforehand.
        if (unsynced >= MAX_UNSYNCED_PAGES) {
          syncing ??= file
            .datasync()
            .catch((error: unknown) => void (syncFailure = error))
            .then(() => void ([syncing, unsynced] = [undefined, 0]))
          return 0
        }
        unsynced += PAGES_PER_STEP
        return PAGES_PER_STEP
      },
    })
    // better-sqlite3 takes a first step that found the copy locked for a finished one, of no pages.
    if (copied === 0) throw new WorkspaceRefusal('in-use', path)
    await syncing
    if (syncFailure) throw syncFailure
  } finally {
    await file.close()
  }
}

/** For a workspace that is not yet in use. It reads every record, so it fails on a damaged one. */
export function copyAtOnce(connection: Sqlite.Database, path: string): void {
  connection.prepare('VACUUM INTO ?').run(path)
  const flaw = flawOf(path, 'quick_check')
  if (flaw) throw new WorkspaceRefusal(flaw, connection.name)
}

function withFile<Result>(path: string, readonly: boolean, work: (connection: Sqlite.Database) => Result): Result {
  const connection = new Sqlite(path, { readonly, fileMustExist: true, timeout: 0 })
  try {
    return work(connection)
  } finally {
    connection.close()
  }
}

/** Why a copy cannot stand in for a workspace, if it cannot. It reads the whole file. */
export function flawOf(path: string, check = 'integrity_check'): 'damaged' | 'newer' | undefined {
  try {
    return withFile(path, true, (copy) => {
      const isSound =
        schemaVersion(copy) > 0 &&
        copy.pragma(`${check}(1)`, { simple: true }) === 'ok' &&
        copy.pragma('foreign_key_check', { simple: true }) === undefined
      return isSound ? undefined : 'damaged'
    })
  } catch (error) {
    const cause = causeOf(error)
    if (cause === 'damaged' || cause === 'foreign') return 'damaged'
    if (cause === 'newer') return cause
    throw error
  }
}

/** Null for a file that this version cannot read. */
export function contentsOf(path: string): BackupContents | null {
  const sql = `
    SELECT (SELECT count(*) FROM networks) AS networks, (SELECT count(*) FROM runs) AS runs,
           (SELECT count(*) FROM orders) AS orders,
           (SELECT max(last_day) FROM imports WHERE kind = 'history' AND NOT is_undone) AS historyTo`
  try {
    return withFile(path, true, (copy) =>
      schemaVersion(copy) > 0 ? (copy.prepare(sql).get() as BackupContents) : null,
    )
  } catch {
    return null
  }
}

/** A number is used again after a restore, so an order is known by its approval's moment too. */
const ORDER_KEYS = `
  SELECT orders.network_id || ' ' || number || ' ' || approved_at AS key
  FROM orders JOIN approvals ON approvals.id = approval_id`

export function orderKeysOf(db: { all<Row>(sql: string): Row[] }): string[] {
  return db.all<{ key: string }>(ORDER_KEYS).map(({ key }) => key)
}

/** How many of these orders a copy lacks. Null for a file that cannot be read. */
export function ordersMissingFrom(path: string, keys: readonly string[]): number | null {
  try {
    const held = new Set(withFile(path, true, (copy) => copy.prepare(ORDER_KEYS).pluck().all()))
    return keys.filter((key) => !held.has(key)).length
  } catch {
    return null
  }
}

/** Takes out the planner's name, which would sign a colleague's approvals, and the remains of deleted records. */
export function prepareForColleague(path: string): void {
  withFile(path, false, (copy) => copy.exec(`DELETE FROM preferences WHERE name IN ('plannerName', 'theme'); VACUUM`))
}

/** Refuses a workspace that some process has open. It also finishes rolling back after a crash, where it can. */
export function checkNotInUse(path: string): void {
  try {
    withFile(path, false, (connection) => connection.exec('BEGIN EXCLUSIVE; ROLLBACK'))
  } catch (error) {
    if (causeOf(error) === 'in-use') throw new WorkspaceRefusal('in-use', path)
  }
}

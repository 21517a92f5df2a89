/** Backups of the whole workspace. These calls also answer while the workspace is too damaged to open. */
import type { Message } from '../model/message'
import { z } from 'zod'
import type { Backup, BackupContents } from '../model/backups'
import { takes, type Timestamp } from './call'
import type { Download, WorkspaceFile } from './session'

export interface BackupSummary extends Backup {
  readonly bytes: number
  /** Null if it cannot be restored: it is damaged, or from a newer version. */
  readonly contents: BackupContents | null
  /** The issued orders that restoring it would forget. Null if that cannot be told. */
  readonly ordersSince: number | null
}

export interface Safety {
  readonly workspace: WorkspaceFile
  /** To show, never to send back. */
  readonly backupFolder: string
  /** What is wrong with the workspace, if only a backup can repair it. */
  readonly damage: Message | null
  /** Why the last automatic backup failed, until one succeeds. */
  readonly backupFailure: Message | null
  /** For a workspace in a synced or network folder. */
  readonly folderWarning: Message | null
  /** The last restore, until work is done after it or the app ends. Restoring `undo` takes it back. */
  readonly restored: { readonly madeAt: Timestamp; readonly isUndo: boolean; readonly undo: string | null } | null
}

export const backupCalls = {
  getSafety: takes({}).gives<Safety>(),
  /** The latest first. */
  listBackups: takes({}).gives<readonly BackupSummary[]>(),
  /** A job. */
  backUpNow: takes({}).gives<Backup>(),
  /** Checks the backup, stops all jobs, keeps the workspace as one more backup, and replaces it. `restored` follows. */
  restoreBackup: takes({ backupId: z.string().max(200) }).gives(),
  /** A job. One workspace file with every network, its history, mappings, runs and orders. */
  exportWorkspace: takes({}).gives<Download>(),
}

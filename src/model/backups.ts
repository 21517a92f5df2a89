/** The kinds of backup, and which of them are kept. */
import { weekOf, type IsoDate } from './calendar'

export const BACKUP_KINDS = ['automatic', 'manual', 'before-upgrade', 'before-restore', 'damaged'] as const
export type BackupKind = (typeof BACKUP_KINDS)[number]

export interface Backup {
  /** Its file's name. */
  readonly backupId: string
  readonly kind: BackupKind
  /** In UTC, such as `2027-01-01T15:04:05.000Z`. */
  readonly madeAt: string
}

export interface BackupContents {
  readonly networks: number
  readonly runs: number
  readonly orders: number
  readonly historyTo: IsoDate | null
}

export const KEPT_DAYS = 7
export const KEPT_WEEKS = 8
/** Of each kind that is not automatic, however old they are. */
const KEPT_OTHERS = 3
const WEEK_MS = 7 * 86_400_000

function localDate({ madeAt }: Backup): IsoDate {
  const moment = new Date(madeAt)
  return new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000).toISOString().slice(0, 10)
}

/**
 * Those that need no longer be kept, out of backups listed latest first. Only days and weeks that have a backup count,
 * so a long holiday costs none.
 */
export function outdatedBackups(backups: readonly Backup[], now: Date): Backup[] {
  const ofKind = (kind: BackupKind): Backup[] => backups.filter((backup) => backup.kind === kind)
  const automatic = ofKind('automatic')
  const lastOfEach = (periodOf: (backup: Backup) => string): Backup[] =>
    automatic.filter((backup, index) => index === 0 || periodOf(backup) !== periodOf(automatic[index - 1]))
  const isRecent = ({ madeAt }: Backup): boolean => now.getTime() - Date.parse(madeAt) < KEPT_WEEKS * WEEK_MS
  const kept = new Set([
    ...lastOfEach(localDate).slice(0, KEPT_DAYS),
    ...lastOfEach((backup) => weekOf(localDate(backup))).slice(0, KEPT_WEEKS),
    // The latest day's first, to go back on a mistake made since.
    automatic.findLast((backup) => localDate(backup) === localDate(automatic[0])),
    ...BACKUP_KINDS.filter((kind) => kind !== 'automatic').flatMap((kind) =>
      ofKind(kind).filter((backup, index) => index < KEPT_OTHERS || isRecent(backup)),
    ),
  ])
  return backups.filter((backup) => !kept.has(backup))
}

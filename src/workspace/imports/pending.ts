/** What has been previewed but not yet committed. It is kept in memory, so a commit stores just what was shown. */
import { randomUUID } from 'node:crypto'
import type { Handle } from '../../api/call'
import { ApiError } from '../../api/errors'
import type { DemandImport } from '../../jobs/cases/demand-imports'
import type { ImportedTable } from '../../jobs/cases/preview-job'
import type { Mapping, SavedMapping } from '../../model/import-mapping'
import { msg } from '../../model/message'
import type { HubRow } from '../../model/tables'
import { demandOf } from '../networks/current'
import { perWorkspace, type Context } from '../service/context'
import { badField } from '../service/failures'

export interface Pending {
  readonly upload: Handle
  readonly file: string
  readonly toSave: SavedMapping
  /** What the planner answered for this very file. */
  readonly given: Mapping
  /** The network that it was read for, and its tables and history as they then were. Absent for a new network. */
  readonly basis?: { readonly networkId: number; readonly tables: string; readonly history: string }
  /** One or the other. */
  readonly table?: ImportedTable
  readonly demand?: DemandImport
  /** The name that the earlier exports without a source are to get. */
  readonly earlierSource?: string
}

/** A preview may hold years of history, so only a file's last two are kept, and only so many in all. */
const MAX_PER_UPLOAD = 2
const MAX_IN_ALL = 100

const previews = perWorkspace(() => new Map<Handle, Pending>())

export function keepPending(context: Context, pending: Pending): Handle {
  const kept = previews(context)
  const handle = randomUUID()
  kept.set(handle, pending)
  const ofUpload = [...kept].flatMap(([key, { upload }]) => (upload === pending.upload ? [key] : []))
  for (const old of [...ofUpload.slice(0, -MAX_PER_UPLOAD), ...[...kept.keys()].slice(0, -MAX_IN_ALL)]) kept.delete(old)
  return handle
}

export function pendingOf(context: Context, handle: Handle): Pending {
  const pending = previews(context).get(handle)
  if (!pending) throw new ApiError('not-found', msg('import-record.preview-lapsed'))
  return pending
}

/** Forgets every preview of this one's file. */
export function dropPending(context: Context, { upload }: Pending): void {
  const kept = previews(context)
  for (const [handle, pending] of kept) if (pending.upload === upload) kept.delete(handle)
}

export function hubListOf(context: Context, handle: Handle): Pending & { hubs: HubRow[] } {
  const pending = pendingOf(context, handle)
  if (pending.table?.name !== 'hubs') throw badField('hubsPreview', msg('network.not-hub-list', { file: pending.file }))
  return { ...pending, hubs: pending.table.rows as HubRow[] }
}

export function tablesVersion({ store }: Context, networkId: number): string {
  return Object.values(store.networks.digests(networkId)).join()
}

export function historyVersion(context: Context, networkId: number): string {
  return demandOf(context, networkId)
    .historyImports.map(({ id }) => id)
    .join()
}

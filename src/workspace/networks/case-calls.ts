import type { CheckedRequest } from '../../api/contract'
import type { NewNetwork } from '../../api/networks'
import type { Download } from '../../api/session'
import { counted } from '../../model/problems'
import { NO_TABLES } from '../../model/tables'
import { demandParts } from '../imports/blocks'
import { withBlocks, type BlockEvent } from '../../jobs/cases/demand-imports'
import type { Context } from '../service/context'
import { badField } from '../service/failures'
import { positionOf } from '../stock/ledger'
import { addNetwork } from './add-network'
import { demandOf, recordOf, tablesOf, withStock } from './current'
import { settingsToExport } from './kept-settings'
import { safeFileName } from '../../jobs/job-files'

export async function importCase(context: Context, request: CheckedRequest<'importCase'>): Promise<NewNetwork> {
  const { jobs, transfers } = context
  const uploads = request.uploads.map((handle) => transfers.upload(handle))
  if (uploads.length > 1 && uploads.some(({ isFolder }) => isFolder)) throw badField('uploads', 'Choose one folder.')
  const blocks: BlockEvent[] = []
  const found = await transfers.withScratch((scratch) =>
    jobs.run(
      { kind: 'read', label: 'Reading the case' },
      'readCase',
      { uploads, scratch },
      { onEvent: (block) => blocks.push(block) },
    ),
  )
  return addNetwork(context, { ...found, name: request.name ?? found.name, demand: withBlocks(found.demand, blocks) })
}

export async function exportCase(
  context: Context,
  { networkId, format }: CheckedRequest<'exportCase'>,
): Promise<Download> {
  const name = safeFileName(recordOf(context, networkId).name)
  const { expected, isKnown, open } = positionOf(context, networkId)
  const tables = withStock(
    { ...tablesOf(context, networkId), settings: settingsToExport(context, networkId) },
    expected,
    isKnown,
  )
  const parts = demandParts(context, demandOf(context, networkId).allImports, tables)
  const workbook = format === 'workbook' ? `${name}.xlsx` : undefined
  const label = { kind: 'export', label: 'Writing the case', networkId } as const
  const download = await context.transfers.offer(
    (folder) => context.jobs.run(label, 'writeCase', { tables, folder, workbook }, { parts }),
    workbook ? undefined : name,
  )
  const counts = `A case has no orders, so its stock counts the ${counted(open.length, 'open order')} as done.`
  return { ...download, warnings: open.length > 0 ? [counts] : [] }
}

export function exportTemplate({ transfers, jobs }: Context): Promise<Download> {
  const label = { kind: 'export', label: 'Writing the template' } as const
  return transfers.offer((folder) =>
    jobs.run(label, 'writeCase', { tables: NO_TABLES, folder, workbook: 'hubshift template.xlsx' }),
  )
}

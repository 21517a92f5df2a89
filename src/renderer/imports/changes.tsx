import type { ReactNode } from 'react'
import type { HistoryChanges, ImportPreview, TableChanges } from '../../api/imports'
import { msg, sentences, someOf } from '../../model/message'
import { Checkbox, Disclosure, Notice, say, t, Table } from '../ui'
import { fieldLabel } from './words'

interface StockChoice {
  readonly takeStock: boolean
  readonly onTakeStock: (take: boolean) => void
}

/** What importing the file will do. */
export function Changes({ preview, stock }: { preview: ImportPreview; stock?: StockChoice }): ReactNode {
  const { changes, rowsImported } = preview
  switch (changes?.kind) {
    case 'history':
      return <HistoryNotice changes={changes} rows={rowsImported} />
    case 'table':
      return <TableNotice changes={changes} stock={stock} />
    case 'scenarios':
      return <Notice title={t('import-review.will-change')}>{t('import-review.scenarios', { ...changes })}</Notice>
    case undefined:
      return null
  }
}

function HistoryNotice({ changes, rows }: { changes: HistoryChanges; rows: number }): ReactNode {
  const { from, to, hubCount, overlapDays, gapDays } = changes
  return (
    <>
      <Notice title={t('import-review.will-change')}>
        {t('import-review.history', { from, to, rows, hubCount, overlapDays })}
      </Notice>
      {gapDays > 0 && <Notice tone="warning">{t('import-review.gap', { gapDays })}</Notice>}
    </>
  )
}

function TableNotice({ changes, stock: choice }: { changes: TableChanges; stock?: StockChoice }): ReactNode {
  const { missing, edits, stock } = changes
  const counts = (['added', 'changed', 'removed', 'unchanged'] as const)
    .filter((what) => changes[what] > 0)
    .map((what) => msg(`import-review.rows-${what}`, { count: changes[what] }))
  const summary = sentences(
    counts.length > 0 ? msg('import-review.table', { counts }) : msg('import-review.nothing'),
    missing.length > 0 && msg('import-review.kept', { sites: someOf(missing) }),
  )
  return (
    <>
      <Notice title={t('import-review.will-change')}>{say(summary)}</Notice>
      {edits.length > 0 && (
        <Disclosure summary={t('import-review.changed-values')} isOpen>
          <Table
            label={t('import-review.changed-values')}
            rows={edits}
            rowKey={(_, index) => index}
            maxHeight={170}
            columns={[
              { heading: t('ui.id'), value: ({ id }) => id },
              { heading: t('import-review.column'), value: ({ column }) => fieldLabel(column) },
              { heading: t('import-review.now'), value: ({ before }) => before },
              { heading: t('import-review.will-be'), value: ({ after }) => after },
            ]}
          />
        </Disclosure>
      )}
      {choice && stock.length > 0 && (
        <>
          <Checkbox
            label={t('import-review.take-stock', { count: stock.length })}
            checked={choice.takeStock}
            onChange={choice.onTakeStock}
          />
          <Table
            label={t('import-review.stock-differences')}
            rows={stock}
            rowKey={({ siteId }) => siteId}
            maxHeight={170}
            columns={[
              { heading: t('ui.site'), value: ({ siteId }) => siteId },
              { heading: t('import-review.recorded'), unit: t('ui.unit.modules'), value: ({ recorded }) => recorded },
              { heading: t('import-review.in-file'), unit: t('ui.unit.modules'), value: ({ inFile }) => inFile },
            ]}
          />
        </>
      )}
    </>
  )
}

import type { ReactNode } from 'react'
import type { HistoryChanges, ImportPreview, TableChanges } from '../../api/imports'
import { listSome } from '../../model/problems'
import { Checkbox, counted, Disclosure, formatDate, formatWeek, Notice, Table } from '../ui'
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
      return (
        <Notice title="What will change:">
          Plans will use these {counted(changes.scenarioCount, 'scenario')} instead of a forecast. They cover{' '}
          {counted(changes.weeks, 'week')}, from the {formatWeek(changes.from)}.
        </Notice>
      )
    case undefined:
      return null
  }
}

function HistoryNotice({ changes, rows }: { changes: HistoryChanges; rows: number }): ReactNode {
  const { from, to, hubCount, overlapDays, gapDays } = changes
  return (
    <>
      <Notice title="What will change:">
        Adds history from {formatDate(from)} to {formatDate(to)}: {counted(rows, 'row')} at {counted(hubCount, 'hub')}.
        {overlapDays > 0 && ` You already have ${counted(overlapDays, 'day')} of it; no parcel will count twice.`}
      </Notice>
      {gapDays > 0 && (
        <Notice tone="warning">
          The history will have a gap of {counted(gapDays, 'day')} before this file. Import the missing export too, if
          you have it.
        </Notice>
      )}
    </>
  )
}

function TableNotice({ changes, stock: choice }: { changes: TableChanges; stock?: StockChoice }): ReactNode {
  const { added, changed, unchanged, removed, missing, edits, stock } = changes
  const counts = Object.entries({ added, changed, removed, unchanged }).filter(([, count]) => count > 0)
  return (
    <>
      <Notice title="What will change:">
        {listSome(counts.map(([what, count]) => `${counted(count, 'row')} ${what}`)) || 'Nothing'}.
        {missing.length > 0 && ` Not in the file, and kept as they are: ${listSome(missing)}.`}
      </Notice>
      {edits.length > 0 && (
        <Disclosure summary="Changed values" isOpen>
          <Table
            label="Changed values"
            rows={edits}
            rowKey={(_, index) => index}
            maxHeight={170}
            columns={[
              { heading: 'Id', value: ({ id }) => id },
              { heading: 'Column', value: ({ column }) => fieldLabel(column) },
              { heading: 'Now', value: ({ before }) => before },
              { heading: 'Will be', value: ({ after }) => after },
            ]}
          />
        </Disclosure>
      )}
      {choice && stock.length > 0 && (
        <>
          <Checkbox
            label={`The file's modules differ from your records at ${counted(stock.length, 'site')}. Take the file's figures as a stock count.`}
            checked={choice.takeStock}
            onChange={choice.onTakeStock}
          />
          <Table
            label="Differences in stock"
            rows={stock}
            rowKey={({ siteId }) => siteId}
            maxHeight={170}
            columns={[
              { heading: 'Site', value: ({ siteId }) => siteId },
              { heading: 'Recorded', unit: 'modules', value: ({ recorded }) => recorded },
              { heading: 'In the file', unit: 'modules', value: ({ inFile }) => inFile },
            ]}
          />
        </>
      )}
    </>
  )
}

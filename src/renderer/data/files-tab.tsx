import { Undo2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { ImportRecord } from '../../api/imports'
import type { NetworkDetails } from '../../api/networks'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { ImportFiles } from '../imports/import-files'
import { TABLE_LABELS } from '../imports/words'
import {
  ActionDialog,
  Badge,
  Button,
  formatDate,
  formatMoment,
  formatNumber,
  Loaded,
  Notice,
  Stat,
  Stats,
  Table,
  toast,
  withPlainDates,
  type Column,
} from '../ui'

export function FilesTab({ network }: { network: NetworkDetails }): ReactNode {
  const { networkId, history, demand, layout } = network
  const imports = useAnswer('listImports', { networkId })
  const [undoing, setUndoing] = useState<ImportRecord>()
  const columns: Column<ImportRecord>[] = [
    { heading: 'File', width: 260, value: ({ file }) => file },
    { heading: 'Holds', width: 140, value: ({ table }) => TABLE_LABELS[table] },
    { heading: 'Content', value: ({ summary }) => withPlainDates(summary) },
    {
      heading: 'Imported',
      width: 160,
      value: ({ importId }) => importId,
      render: ({ importedAt }) => formatMoment(importedAt),
    },
    {
      heading: 'Undo',
      header: null,
      width: 108,
      render: (record) =>
        record.isUndone ? (
          <Badge>Undone</Badge>
        ) : (
          <Button
            size="small"
            icon={Undo2}
            aria-label={`Undo the import of ${record.file}`}
            onClick={() => setUndoing(record)}
          >
            Undo…
          </Button>
        ),
    },
  ]
  return (
    <>
      <ImportFiles network={network} title="Drop files here" isPrimary>
        Carrier exports, or lists of hubs, depots, rosters, events or road distances, as Excel, ODS or CSV. You see how
        each was read before anything is stored.
      </ImportFiles>
      <div className="card">
        <Stats>
          <Stat
            label="History"
            value={history ? `${formatDate(history.from)} to ${formatDate(history.to)}` : 'None yet'}
          />
          <Stat label="Hubs" value={formatNumber(layout.hubs.length)} />
          <Stat label="Cells" value={formatNumber(layout.cells.length)} />
          <Stat label="Depots" value={formatNumber(layout.depots.length)} />
        </Stats>
      </div>
      {demand === 'scenarios' && history && (
        <Notice>Plans use the imported scenarios. To forecast from the history instead, undo their import.</Notice>
      )}
      <Loaded query={imports}>
        {(rows) => (
          <Table
            label="Imports"
            {...{ columns, rows }}
            rowKey={({ importId }) => importId}
            empty="No file has been imported yet. Drop one above."
          />
        )}
      </Loaded>
      {undoing && <UndoDialog record={undoing} onClose={() => setUndoing(undefined)} />}
    </>
  )
}

function UndoDialog({ record, onClose }: { record: ImportRecord; onClose: () => void }): ReactNode {
  const { importId, file, whyNotUndo } = record
  return (
    <ActionDialog
      title={`Undo the import of ${file}?`}
      description="What it brought is taken out again. Earlier plans keep the data that they were made from. To get it back, import the file again."
      action="Undo the import"
      isDestructive
      isDisabled={whyNotUndo !== null}
      onAction={() => call('undoImport', { importId }).then(() => toast(`Undid the import of ${file}.`))}
      onClose={onClose}
    >
      {whyNotUndo && <Notice tone="warning">{whyNotUndo}</Notice>}
    </ActionDialog>
  )
}

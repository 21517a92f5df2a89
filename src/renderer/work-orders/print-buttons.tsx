import { useMutation } from '@tanstack/react-query'
import { Download, Printer } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Week } from '../../model/calendar'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { useCommand } from '../shell/commands'
import { printAndTell, saveAndTell } from '../shell/downloads'
import { setPreferences } from '../shell/preferences'
import { PAPERS } from '../shell/preferences-dialog'
import { ActionDialog, Button, Checkbox, formatWeek, Segmented, toastError } from '../ui'

interface ApprovedWeek {
  readonly networkId: number
  readonly week: Week
}

export function PrintButtons({ networkId, week, isPrimary }: ApprovedWeek & { isPrimary?: boolean }): ReactNode {
  const [isExporting, setExporting] = useState(false)
  const print = useMutation({
    mutationFn: () => call('exportOrders', { networkId, week, formats: ['pdf'] }).then(printAndTell),
    onError: toastError,
  })
  useCommand('print-orders', () => print.isPending || print.mutate())
  useCommand('export-orders', () => setExporting(true))
  return (
    <>
      <Button icon={Download} onClick={() => setExporting(true)}>
        Export…
      </Button>
      <Button
        icon={Printer}
        variant={isPrimary ? 'primary' : 'plain'}
        isBusy={print.isPending}
        onClick={() => print.mutate()}
      >
        Print
      </Button>
      {isExporting && <ExportDialog {...{ networkId, week }} onClose={() => setExporting(false)} />}
    </>
  )
}

const FORMATS = [
  { format: 'pdf', name: 'PDF', about: 'for the crew, with maps, tick boxes and the loading list' },
  { format: 'xlsx', name: 'Excel workbook', about: 'to sort, filter and pass on' },
  { format: 'csv', name: 'CSV', about: 'for other systems' },
] as const

function ExportDialog({ networkId, week, onClose }: ApprovedWeek & { onClose: () => void }): ReactNode {
  const paper = useAnswer('getSession', {}).data?.preferences.paper ?? 'A4'
  const [formats, setFormats] = useState(FORMATS.map(({ format }) => format))
  return (
    <ActionDialog
      title="Export work orders"
      description={`The ${formatWeek(week)}, after any earlier orders that are still open.`}
      action="Export"
      isDisabled={formats.length === 0}
      onAction={() => call('exportOrders', { networkId, week, formats }).then(saveAndTell)}
      onClose={onClose}
    >
      {FORMATS.map(({ format, name, about }) => (
        <Checkbox
          key={format}
          label={
            <>
              <strong>{name}</strong> <span className="muted">{about}</span>
            </>
          }
          checked={formats.includes(format)}
          onChange={(isOn) => setFormats(isOn ? [...formats, format] : formats.filter((other) => other !== format))}
        />
      ))}
      <div className="row">
        Paper
        <Segmented
          label="Paper"
          options={PAPERS}
          value={paper}
          onChange={(chosen) => void setPreferences({ paper: chosen }).catch(toastError)}
        />
      </div>
    </ActionDialog>
  )
}

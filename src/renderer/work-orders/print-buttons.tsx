import { useMutation } from '@tanstack/react-query'
import { Download, Printer } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Week } from '../../model/calendar'
import { areCalledOff } from '../../model/order-totals'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { useCommand } from '../shell/commands'
import { printAndNotify, saveAndNotify } from '../shell/downloads'
import { setPreferences } from '../shell/preferences'
import { PAPER_OPTIONS } from '../shell/preferences-dialog'
import { ActionDialog, Button, Checkbox, Segmented, t, toastError } from '../ui'

interface ApprovedWeek {
  readonly networkId: number
  readonly week: Week
}

export function PrintButtons({ networkId, week, isPrimary }: ApprovedWeek & { isPrimary?: boolean }): ReactNode {
  const [isExporting, setExporting] = useState(false)
  const print = useMutation({
    mutationFn: () => call('exportOrders', { networkId, week, formats: ['pdf'] }).then(printAndNotify),
    onError: toastError,
  })
  const approvals = useAnswer('listApprovals', { networkId }).data?.filter((approval) => approval.week === week) ?? []
  const orders = useAnswer('listOrders', { networkId, week }).data ?? []
  const open = useAnswer('listOrders', { networkId, onlyOpen: true }).data ?? []
  // Cancelled orders can be exported for the record, but give a crew nothing to do.
  const canPrint = !areCalledOff(approvals, orders) || open.some((order) => order.week < week)
  useCommand('print-orders', () => canPrint && !print.isPending && print.mutate())
  useCommand('export-orders', () => setExporting(true))
  return (
    <>
      <Button icon={Download} onClick={() => setExporting(true)}>
        {t('order-screen.export.open')}
      </Button>
      {canPrint && (
        <Button
          icon={Printer}
          variant={isPrimary ? 'primary' : 'plain'}
          isBusy={print.isPending}
          onClick={() => print.mutate()}
        >
          {t('order-screen.export.print')}
        </Button>
      )}
      {isExporting && <ExportDialog {...{ networkId, week }} onClose={() => setExporting(false)} />}
    </>
  )
}

const FORMATS = ['pdf', 'xlsx', 'csv'] as const

function ExportDialog({ networkId, week, onClose }: ApprovedWeek & { onClose: () => void }): ReactNode {
  const paper = useAnswer('getSession', {}).data?.preferences.paper ?? 'A4'
  const [formats, setFormats] = useState([...FORMATS])
  return (
    <ActionDialog
      title={t('order-screen.export.title')}
      description={t('order-screen.export.description', { week })}
      action={t('order-screen.export.action')}
      isDisabled={formats.length === 0}
      onAction={() => call('exportOrders', { networkId, week, formats }).then(saveAndNotify)}
      onClose={onClose}
    >
      {FORMATS.map((format) => (
        <Checkbox
          key={format}
          label={
            <>
              <strong>{t(`order-screen.export.${format}`)}</strong>{' '}
              <span className="muted">{t(`order-screen.export.${format}-use`)}</span>
            </>
          }
          checked={formats.includes(format)}
          onChange={(isOn) => setFormats(isOn ? [...formats, format] : formats.filter((other) => other !== format))}
        />
      ))}
      <div className="row">
        {t('order-screen.export.paper')}
        <Segmented
          label={t('order-screen.export.paper')}
          options={PAPER_OPTIONS}
          value={paper}
          onChange={(chosen) => void setPreferences({ paper: chosen }).catch(toastError)}
        />
      </div>
    </ActionDialog>
  )
}

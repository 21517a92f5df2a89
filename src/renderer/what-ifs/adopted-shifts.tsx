import { X } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { describeShift, type Shift } from '../../model/shifts'
import { call } from '../api/client'
import { hubNamer } from '../data/hub-namer'
import { signatureText } from '../plan/wording'
import { Button, Dialog, say, t, toast, toastError } from '../ui'

/** The changes to demand that adopted what-ifs have left in force. Shows nothing if there are none. */
export function AdoptedShifts({ network }: { network: NetworkDetails }): ReactNode {
  const { networkId, given, layout } = network
  const shifts = given.settings.demand_shifts ?? []
  const [isOpen, setOpen] = useState(false)
  const nameOf = hubNamer(layout)
  const save = (demand_shifts: Shift[]): Promise<null> =>
    call('updateSettings', {
      networkId,
      ...(demand_shifts.length > 0 ? { set: { demand_shifts } } : { reset: ['demand_shifts'] }),
    })
  async function remove(index: number): Promise<void> {
    await save(shifts.toSpliced(index, 1))
    toast(t('what-if-ui.shift-removed'), { action: { label: t('ui.undo'), run: () => save(shifts) } })
  }
  return (
    <>
      {shifts.length > 0 && (
        <Button onClick={() => setOpen(true)}>{t('what-if-ui.adopted-demand', { count: shifts.length })}</Button>
      )}
      {isOpen && (
        <Dialog title={t('what-if-ui.shifts')} description={t('what-if-ui.shifts-help')} onClose={() => setOpen(false)}>
          {shifts.length === 0 && <p className="muted">{t('what-if-ui.no-shifts')}</p>}
          <ol className="what-if-changes" aria-label={t('what-if-ui.shifts')}>
            {shifts.map((shift, index) => (
              <li key={index}>
                <div className="fill">
                  <p>{say(describeShift(shift, nameOf))}</p>
                  <p className="muted small">{signatureText(shift)}</p>
                </div>
                <Button size="small" icon={X} onClick={() => void remove(index).catch(toastError)}>
                  {t('what-if-ui.remove')}
                </Button>
              </li>
            ))}
          </ol>
        </Dialog>
      )}
    </>
  )
}

import { X } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { describeSignature } from '../../model/signature'
import { describeShift, type Shift } from '../../model/shifts'
import { call } from '../api/client'
import { hubNamer } from '../data/hub-namer'
import { Button, Dialog, toast, toastError, withPlainDates } from '../ui'

/** What adopted what-ifs still do to the demand. Shows nothing while they do nothing. */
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
    toast('Removed the change to demand.', { action: { label: 'Undo', run: () => save(shifts) } })
  }
  return (
    <>
      {shifts.length > 0 && <Button onClick={() => setOpen(true)}>Adopted demand ({shifts.length})…</Button>}
      {isOpen && (
        <Dialog
          title="Adopted changes to demand"
          description="Every plan allows for these. Removing one does not open or close its hub: do that under Data."
          onClose={() => setOpen(false)}
        >
          {shifts.length === 0 && <p className="muted">There are none left.</p>}
          <ol className="what-if-changes" aria-label="Adopted changes to demand">
            {shifts.map((shift, index) => (
              <li key={index}>
                <div className="fill">
                  <p>{withPlainDates(describeShift(shift, nameOf))}</p>
                  <p className="muted small">{describeSignature(shift)}</p>
                </div>
                <Button size="small" icon={X} onClick={() => void remove(index).catch(toastError)}>
                  Remove
                </Button>
              </li>
            ))}
          </ol>
        </Dialog>
      )}
    </>
  )
}

import { keepPreviousData } from '@tanstack/react-query'
import { ClipboardPaste } from 'lucide-react'
import { useDeferredValue, useState, type ReactNode } from 'react'
import type { Mark } from '../../api/orders'
import type { CountPreview } from '../../api/stock'
import { listSome } from '../../model/problems'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { Problems } from '../imports/problems'
import {
  ActionDialog,
  Button,
  counted,
  ErrorNotice,
  Field,
  formatChange,
  Notice,
  SelectField,
  Table,
  toast,
} from '../ui'
import { ROUTE_COLUMNS } from './move-columns'
import { calledOff, STATUSES } from './order-status'

export function CountButton({ networkId }: { networkId: number }): ReactNode {
  const [isCounting, setCounting] = useState(false)
  return (
    <>
      <Button icon={ClipboardPaste} onClick={() => setCounting(true)}>
        Paste a stock count…
      </Button>
      {isCounting && <CountDialog networkId={networkId} onClose={() => setCounting(false)} />}
    </>
  )
}

const MAX_PROBLEMS_SHOWN = 5

function CountDialog({ networkId, onClose }: { networkId: number; onClose: () => void }): ReactNode {
  const [typed, setTyped] = useState('')
  const text = useDeferredValue(typed)
  const [chosen, setChosen] = useState<ReadonlyMap<number, Mark>>(new Map())
  const query = useAnswer('previewCount', text.trim() ? { networkId, text } : null, {
    placeholderData: keepPreviousData,
  })
  const preview = text.trim() ? query.data : undefined
  const marks = preview?.orders.map(({ order, mark }) => chosen.get(order.number) ?? mark) ?? []
  const isSound = preview && preview.rows.length > 0 && !preview.problems.some(({ severity }) => severity === 'error')

  /** Marks that were chosen for other figures would no longer add up. */
  function retype(newText: string): void {
    setTyped(newText)
    setChosen(new Map())
  }

  async function commit(): Promise<void> {
    await call('commitCount', { networkId, counts: [...preview!.rows], marks })
    toast(`Recorded the count at ${counted(preview!.rows.length, 'site')}.`)
  }

  return (
    <ActionDialog
      title="Paste a stock count"
      size="medium"
      action="Record the count"
      isDisabled={!isSound || query.isPlaceholderData || typed !== text}
      onAction={commit}
      onClose={onClose}
    >
      <Field label="In Excel, copy two columns, the hub or depot and its modules, and paste them here">
        {(control) => (
          <div className="control">
            <textarea
              {...control}
              rows={preview ? 3 : 10}
              spellCheck={false}
              value={typed}
              onChange={(event) => retype(event.target.value)}
            />
          </div>
        )}
      </Field>
      <ErrorNotice error={query.error} />
      {preview && (
        <>
          <Problems problems={preview.problems.slice(0, MAX_PROBLEMS_SHOWN)} />
          {preview.problems.length > MAX_PROBLEMS_SHOWN && (
            <p className="muted">And {counted(preview.problems.length - MAX_PROBLEMS_SHOWN, 'more problem')}.</p>
          )}
          {preview.rows.length > 0 && <CountedSites preview={preview} showsFleet={chosen.size === 0} />}
          {marks.length > 0 && (
            <TouchedOrders
              {...{ preview, marks }}
              onMark={(mark) => setChosen(new Map(chosen).set(mark.number, mark))}
            />
          )}
        </>
      )}
    </ActionDialog>
  )
}

function CountedSites({ preview, showsFleet }: { preview: CountPreview; showsFleet: boolean }): ReactNode {
  const { rows, uncounted, takenAsEmpty, fleetChange } = preview
  const differing = rows.filter((row) => row.counted !== row.recorded).length
  return (
    <>
      <Notice tone={showsFleet && fleetChange !== 0 ? 'warning' : 'info'}>
        {counted(rows.length, 'site')} counted; {differing || 'none'} {differing > 1 ? 'differ' : 'differs'} from the
        records.
        {uncounted > 0 && takenAsEmpty.length === 0 && ` The rest keep their stock.`}
        {showsFleet &&
          fleetChange !== 0 &&
          ` You would have ${counted(Math.abs(fleetChange), 'module')} ${fleetChange > 0 ? 'more' : 'fewer'} in all, so check for a site that was left out.`}
      </Notice>
      {takenAsEmpty.length > 0 && (
        <Notice tone="warning" title={`${counted(takenAsEmpty.length, 'hub')} will go on record as empty.`}>
          This is the first count, and it leaves out {listSome(takenAsEmpty)}. Add any that hold modules.
        </Notice>
      )}
      <Table
        label="Counted sites"
        rows={rows}
        rowKey={({ siteId }) => siteId}
        maxHeight={180}
        columns={[
          { heading: 'Site', value: ({ name }) => name },
          { heading: 'Recorded', unit: 'modules', width: 110, value: (row) => row.recorded },
          { heading: 'Counted', unit: 'modules', width: 110, value: (row) => row.counted },
          {
            heading: 'Difference',
            unit: 'modules',
            width: 110,
            value: (row) => Math.abs(row.counted - row.recorded),
            render: (row) => formatChange(row.counted - row.recorded),
          },
        ]}
        initialSort={{ heading: 'Difference', isDescending: true }}
      />
    </>
  )
}

function TouchedOrders(props: {
  preview: CountPreview
  marks: readonly Mark[]
  onMark: (mark: Mark) => void
}): ReactNode {
  const rows = props.preview.orders.map(({ order, mark }, index) => ({
    ...order,
    suggested: mark,
    mark: props.marks[index],
  }))
  const choice = ({ number, moved, suggested, mark }: (typeof rows)[number]): ReactNode => {
    const movedSoFar = suggested.moved ?? moved
    const others: Mark[] = [
      { number, status: 'done' },
      { number, status: 'still-coming', moved: movedSoFar },
      calledOff(number, movedSoFar),
    ]
    const choices = [suggested, ...others.filter(({ status }) => status !== suggested.status)]
    const labelOf = (each: Mark): string => STATUSES[each.status].label + (each.moved ? `, ${each.moved} moved` : '')
    return (
      <SelectField
        label={`Mark order ${number} as`}
        labelPlace="hidden"
        options={choices.map((each) => ({ value: each.status, label: labelOf(each) }))}
        value={mark.status}
        onChange={(chosen) => props.onMark(choices.find(({ status }) => status === chosen)!)}
      />
    )
  }
  return (
    <>
      <p>These open orders touch the counted sites. Check what the count suggests, so that no move counts twice.</p>
      <Table
        label="Open orders"
        rows={rows}
        rowKey={({ number }) => number}
        maxHeight={170}
        columns={[
          { heading: 'No.', isNumeric: true, width: 56, render: ({ number }) => String(number) },
          ...ROUTE_COLUMNS,
          { heading: 'Mark as', width: 210, render: choice },
        ]}
      />
    </>
  )
}

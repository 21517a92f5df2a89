import { keepPreviousData } from '@tanstack/react-query'
import { ClipboardPaste } from 'lucide-react'
import { useDeferredValue, useState, type ReactNode } from 'react'
import type { Mark } from '../../api/orders'
import type { CountPreview } from '../../api/stock'
import { msg, sentences, someOf } from '../../model/message'
import { VAN } from '../../model/stock'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { Problems } from '../imports/problems'
import {
  ActionDialog,
  Button,
  ErrorNotice,
  Field,
  formatChange,
  Notice,
  say,
  SelectField,
  t,
  Table,
  toast,
} from '../ui'
import { NUMBER_COLUMN, ROUTE_COLUMNS } from './move-columns'
import { calledOff, statusLabel } from './order-status'

export function CountButton({ networkId }: { networkId: number }): ReactNode {
  const [isCounting, setCounting] = useState(false)
  return (
    <>
      <Button icon={ClipboardPaste} onClick={() => setCounting(true)}>
        {t('order-screen.count.open')}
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
  const query = useAnswer('previewCount', text.trim() ? { networkId, text, marks: [...chosen.values()] } : null, {
    placeholderData: keepPreviousData,
  })
  const preview = text.trim() ? query.data : undefined
  const marks = preview?.orders.map(({ order, mark }) => chosen.get(order.number) ?? mark) ?? []
  const isValid =
    preview &&
    !preview.whyNot &&
    preview.rows.length > 0 &&
    !preview.problems.some(({ severity }) => severity === 'error')

  /** Marks that were chosen for other figures would no longer add up. */
  function retype(newText: string): void {
    setTyped(newText)
    setChosen(new Map())
  }

  async function commit(): Promise<void> {
    await call('commitCount', { networkId, counts: [...preview!.rows], marks })
    toast(t('order-screen.count.recorded-at', { count: preview!.rows.length }))
  }

  return (
    <ActionDialog
      title={t('order-screen.count.title')}
      size="medium"
      action={t('order-screen.count.action')}
      isDisabled={!isValid || query.isPlaceholderData || query.isFetching || typed !== text}
      onAction={commit}
      onClose={onClose}
    >
      <Field label={t('order-screen.count.instructions')}>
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
            <p className="muted">
              {t('order-screen.count.more-problems', { count: preview.problems.length - MAX_PROBLEMS_SHOWN })}
            </p>
          )}
          {preview.rows.length > 0 && <CountedSites preview={preview} />}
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

function CountedSites({ preview }: { preview: CountPreview }): ReactNode {
  const { rows, uncounted, takenAsEmpty, fleetChange, alsoChanged, whyNot } = preview
  const differing = rows.filter((row) => row.counted !== row.recorded).length
  const inModules = { unit: t('ui.unit.modules'), width: 110 }
  const changesFleet = fleetChange !== 0
  const others = alsoChanged.map((site) => msg('order-screen.count.site-changes', site))
  const summary = sentences(
    msg('order-screen.count.summary', { sites: rows.length, differing }),
    others.length > 0 && msg('order-screen.count.also-changes', { sites: someOf(others, others.length) }),
    uncounted > others.length && takenAsEmpty.length === 0 && msg('order-screen.count.rest-kept'),
    changesFleet && msg('order-screen.count.fleet-changes', { count: Math.abs(fleetChange), isMore: fleetChange > 0 }),
  )
  return (
    <>
      <Notice tone={whyNot ? 'danger' : changesFleet ? 'warning' : 'info'}>{say(whyNot ?? summary)}</Notice>
      {takenAsEmpty.length > 0 && (
        <Notice tone="warning" title={t('order-screen.count.taken-as-empty', { count: takenAsEmpty.length })}>
          {t('order-screen.count.left-out', { hubs: someOf(takenAsEmpty) })}
        </Notice>
      )}
      <Table
        label={t('order-screen.count.sites')}
        rows={rows}
        rowKey={({ siteId }) => siteId}
        maxHeight={180}
        columns={[
          { heading: t('ui.site'), value: ({ name }) => name },
          { heading: t('order-screen.count.recorded'), ...inModules, value: (row) => row.recorded },
          { heading: t('order-screen.count.counted'), ...inModules, value: (row) => row.counted },
          {
            heading: t('order-screen.count.difference'),
            ...inModules,
            value: (row) => Math.abs(row.counted - row.recorded),
            render: (row) => formatChange(row.counted - row.recorded),
          },
        ]}
        initialSort={{ heading: t('order-screen.count.difference'), isDescending: true }}
      />
    </>
  )
}

function labelOf({ status, moved, held = 0, heldAt }: Mark): string {
  const label = statusLabel(status, moved)
  const isOnVan = heldAt === VAN && status === 'still-coming'
  return held > 0 ? t('trip-screen.status-with-held', { label, held, isOnVan }) : label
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
    const { held, heldAt } = suggested
    const others: Mark[] = [
      { number, status: 'done' },
      { number, status: 'still-coming', moved: movedSoFar, held, heldAt },
      { ...calledOff(number, movedSoFar), held, heldAt },
    ]
    const choices = [suggested, ...others.filter(({ status }) => status !== suggested.status)]
    return (
      <SelectField
        label={t('order-screen.count.mark-order', { number })}
        labelPlace="hidden"
        options={choices.map((each) => ({ value: each.status, label: labelOf(each) }))}
        value={mark.status}
        onChange={(chosen) => props.onMark(choices.find(({ status }) => status === chosen)!)}
      />
    )
  }
  return (
    <>
      <p>{t('order-screen.count.touched')}</p>
      <Table
        label={t('order-screen.count.open-orders')}
        rows={rows}
        rowKey={({ number }) => number}
        maxHeight={170}
        columns={[
          { ...NUMBER_COLUMN, width: 56 },
          ...ROUTE_COLUMNS,
          {
            heading: t('order-screen.count.mark-as'),
            width: props.marks.some(({ held }) => held) ? 280 : 210,
            render: choice,
          },
        ]}
      />
    </>
  )
}

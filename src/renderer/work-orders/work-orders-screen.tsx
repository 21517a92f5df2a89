import { ClipboardCheck, ClipboardList } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { Approval, Order } from '../../api/orders'
import type { RunSummary } from '../../api/runs'
import { isIsoDate, type Week } from '../../model/calendar'
import { leadingRun } from '../../model/leading-run'
import { approvalsInForce, areCalledOff, isOpen } from '../../model/order-totals'
import { useAnswer } from '../api/queries'
import { navigate, type ScreenProps } from '../shell/navigation'
import { Button, EmptyState, Loaded, matchesSearch, Notice, Page, say, SearchField, SelectField, t } from '../ui'
import { ApproveDialog, type WeekOfRun } from './approve-dialog'
import { CountButton } from './count-dialog'
import { FirstSpread, useFirstSpreadRun } from './first-spread'
import { MarkAll, OrderTable } from './order-table'
import { PrintButtons } from './print-buttons'
import { AllDone } from './trip-marks'
import { summariseWeek } from './trip-rows'
import { TripTable } from './trip-table'
import { describeApproval, Withdrawals, WithdrawButton } from './withdrawals'

const ALL_OPEN = 'open'

/** `detail` is a week, `open` for the open orders of all weeks, or `RUN:WEEK` to approve that week of a run. */
export function WorkOrdersScreen({ network, detail = '' }: ScreenProps): ReactNode {
  const { networkId } = network
  const approvals = useAnswer('listApprovals', { networkId })
  const runs = useAnswer('listRuns', { networkId }).data ?? []
  const latestRun = leadingRun(runs.filter(({ result, whatIf }) => result && !whatIf))
  const weeks = [...new Set(approvals.data?.map(({ week }) => week))]
  const [, runId, askedWeek = detail] = /^(\d+):(.*)$/.exec(detail) ?? []
  const view = askedWeek === ALL_OPEN || weeks.includes(askedWeek) ? askedWeek : weeks.at(0)
  const printedWeek = view === ALL_OPEN ? weeks.at(0) : view
  const next = latestRun && nextToApprove(latestRun, weeks.at(0))

  const actions = (
    <>
      <CountButton networkId={networkId} />
      {printedWeek && <PrintButtons networkId={networkId} week={printedWeek} isPrimary />}
    </>
  )
  return (
    <Page title={t('screen.work-orders')} actions={actions}>
      <Loaded query={approvals}>
        {(all) =>
          view === undefined ? (
            <NoOrders next={next} />
          ) : (
            <>
              {next && latestRun && <AwaitingApproval run={latestRun} next={next} />}
              <Orders {...{ network, view, weeks }} approvals={all.filter(({ week }) => week === view)} />
            </>
          )
        }
      </Loaded>
      <Withdrawals networkId={networkId} />
      {runId && isIsoDate(askedWeek) && (
        <ApproveDialog
          {...{ network, runId: Number(runId), week: askedWeek }}
          onClose={() => navigate('work-orders', askedWeek, { replace: true })}
        />
      )}
    </Page>
  )
}

/** A run's first week, if that is new. Its later weeks are best planned again, with fresher history. */
function nextToApprove({ runId, options, approvedWeeks }: RunSummary, lastApproved?: Week): WeekOfRun | undefined {
  const isNew = approvedWeeks.length === 0 && (lastApproved === undefined || options.from >= lastApproved)
  return isNew ? { runId, week: options.from } : undefined
}

const review = ({ runId, week }: WeekOfRun): void => navigate('work-orders', `${runId}:${week}`)

function NoOrders({ next }: { next?: WeekOfRun }): ReactNode {
  const action = (
    <Button variant="primary" onClick={() => (next ? review(next) : navigate('plan'))}>
      {next ? t('order-screen.review') : t('order-screen.go-to-plan')}
    </Button>
  )
  return (
    <EmptyState icon={ClipboardList} title={t('order-screen.none-yet')} action={action}>
      {next ? t('order-screen.plan-ready', { week: next.week }) : t('order-screen.make-plan')}
    </EmptyState>
  )
}

function AwaitingApproval({ run, next }: { run: RunSummary; next: WeekOfRun }): ReactNode {
  if (run.stale?.stock) {
    return (
      <Notice
        tone="warning"
        title={t('order-screen.latest-stale')}
        action={<Button onClick={() => navigate('plan')}>{t('order-screen.go-to-plan')}</Button>}
      >
        {t('order-screen.plan-again', { why: run.stale.message })}
      </Notice>
    )
  }
  return (
    <Notice action={<Button onClick={() => review(next)}>{t('order-screen.review')}</Button>}>
      {t('order-screen.awaiting', { isEdited: Boolean(run.edited), week: next.week })}{' '}
      {run.stale && say(run.stale.message)}
    </Notice>
  )
}

function Orders(props: {
  network: NetworkDetails
  view: string
  weeks: readonly Week[]
  approvals: readonly Approval[]
}): ReactNode {
  const { network, view, weeks, approvals } = props
  const { networkId } = network
  const [search, setSearch] = useState('')
  const query = useAnswer('listOrders', view === ALL_OPEN ? { networkId, onlyOpen: true } : { networkId, week: view })
  const open = useAnswer('listOrders', { networkId, onlyOpen: true }).data ?? []
  const earlier = view === ALL_OPEN ? [] : open.filter(({ week }) => week < view)
  const spreadRun = useFirstSpreadRun(approvals)
  const isFound = ({ number, from, to }: Order): boolean =>
    matchesSearch(search, String(number), from.name, from.id, from.cell, to.name, to.id, to.cell)
  const trips = useAnswer('listTrips', { networkId, week: view === ALL_OPEN ? undefined : view }).data ?? []
  const foundTrips = trips.filter(({ orders }) => search.trim() === '' || orders.some(isFound))
  // Orders that were issued while the network had no van are on no trip.
  const single = query.data?.filter(({ onTrip }) => !onTrip) ?? []
  const found = single.filter(isFound)
  const progressOf = (all: readonly Pick<Order, 'status'>[]): Record<'open' | 'count', number> => ({
    open: all.filter(({ status }) => isOpen(status)).length,
    count: all.length,
  })
  const progress = progressOf(query.data ?? [])
  const isAllTrips = trips.length > 0 && single.length === 0
  const views = [
    ...weeks.map((week) => ({ value: week, label: t('order-screen.week', { week }) })),
    { value: ALL_OPEN, label: t('order-screen.all-open', { count: open.length }) },
  ]
  return (
    <>
      <div className="row">
        <SelectField
          label={t('order-screen.show')}
          labelPlace="hidden"
          options={views}
          value={view}
          onChange={(chosen) => navigate('work-orders', chosen)}
        />
        <SearchField label={t('order-screen.search')} value={search} onChange={setSearch} />
        <span className="muted push figures">
          {isAllTrips
            ? t('trip-screen.progress', progressOf(trips))
            : progress.count > 0 && t('order-screen.progress', progress)}
        </span>
        <WithdrawButton approvals={approvals} />
        {!isAllTrips && <MarkAll networkId={networkId} orders={found} />}
        {trips.length > 0 && <AllDone networkId={networkId} trips={foundTrips} />}
      </div>
      {earlier.length > 0 && (
        <Notice
          action={<Button onClick={() => navigate('work-orders', ALL_OPEN)}>{t('order-screen.show-open')}</Button>}
        >
          {t('order-screen.earlier', { count: earlier.length })}
        </Notice>
      )}
      {view === weeks[0] && areCalledOff(approvals, query.data ?? []) && (
        <Notice>{t('order-screen.all-cancelled', progress)}</Notice>
      )}
      {spreadRun && progress.count === 0 && <Notice>{t('order-screen.first-spread')}</Notice>}
      <Loaded query={query}>
        {(orders) =>
          orders.length > 0 ? (
            <>
              {single.length > 0 && (
                <OrderTable
                  network={network}
                  label={t('order-screen.orders')}
                  orders={found}
                  isCompact={trips.length > 0}
                  empty={t('order-screen.no-match')}
                />
              )}
              {trips.length > 0 && (
                <TripTable
                  network={network}
                  label={t('trip-screen.days')}
                  printedWeek={view === ALL_OPEN ? weeks[0] : view}
                  trips={foundTrips}
                />
              )}
            </>
          ) : spreadRun ? (
            <FirstSpread runId={spreadRun} />
          ) : (
            <EmptyState
              icon={ClipboardCheck}
              title={view === ALL_OPEN ? t('order-screen.none-open') : t('order-screen.no-moves')}
            >
              {view === ALL_OPEN ? t('order-screen.all-settled') : t('order-screen.best-left')}
            </EmptyState>
          )
        }
      </Loaded>
      <footer className="row muted small figures">
        {query.data?.length ? summariseWeek(trips, query.data, 'order', network.layout.settings.currency) : null}
        <span className="push">
          {approvalsInForce(approvals, query.data ?? [])
            .map(describeApproval)
            .join(' ')}
        </span>
      </footer>
    </>
  )
}

import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { Week } from '../../model/calendar'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { Caution } from '../plan/plan-warnings'
import { OpenEditsButton } from '../edits/edit-notices'
import { useSignature } from '../shell/signature'
import { ActionDialog, Checkbox, Loaded, Notice, say, t, Table, toast } from '../ui'
import { FirstSpread } from './first-spread'
import { effortColumns, ROUTE_COLUMNS } from './move-columns'
import { PlannedDays, summariseWeek } from './trip-rows'

export interface WeekOfRun {
  readonly runId: number
  readonly week: Week
}

/** The last look at a week's moves before they become numbered orders. */
export function ApproveDialog(props: WeekOfRun & { network: NetworkDetails; onClose: () => void }): ReactNode {
  const { network, runId, week, onClose } = props
  const { currency, crews } = network.layout.settings
  const query = useAnswer('previewApproval', { runId, week })
  const isStockKnown = useAnswer('getStock', { networkId: network.networkId }).data?.isKnown ?? true
  const run = useAnswer('listRuns', { networkId: network.networkId }).data?.find((one) => one.runId === runId)
  const openEdits = Boolean(run?.unsavedEdits) && <OpenEditsButton runId={runId} />
  const signature = useSignature({ nameLabel: t('order-screen.approve.by') })
  const [acceptOlderData, setAcceptOlderData] = useState(false)
  const { data } = query
  const { moves = [], trips = [] } = data ?? {}
  const isOnlyOlder = data?.stale?.data === true && !data.stale.stock && !data.approval
  const canApprove = data !== undefined && data.whyNot === null && (!isOnlyOlder || acceptOlderData)

  async function approve(): Promise<void> {
    const { note } = await signature.sign()
    const { orderNumbers } = await call('approveWeek', { runId, week, acceptOlderData, note })
    toast(
      trips.length > 0
        ? t('trip-screen.approve.issued', { count: trips.length })
        : t('order-screen.approve.issued', { count: orderNumbers.length }),
    )
  }

  return (
    <ActionDialog
      title={t('order-screen.approve.title', { week })}
      description={moves.length > 0 ? summariseWeek(trips, moves, 'move', currency) : undefined}
      size="medium"
      action={
        trips.length > 0
          ? t('trip-screen.approve.action', { count: trips.length })
          : t('order-screen.approve.action', { count: moves.length })
      }
      isDisabled={!canApprove}
      aside={moves.length > 0 && <span className="muted">{t('order-screen.approve.not-deleted')}</span>}
      onAction={approve}
      onClose={onClose}
    >
      <Loaded query={query}>
        {({ whyNot, stale, cautions }) => (
          <>
            {whyNot && (
              <Notice tone="danger" action={openEdits}>
                {say(whyNot)}
              </Notice>
            )}
            {!whyNot && isOnlyOlder && (
              <Notice tone="warning" title={t('order-screen.stale')}>
                {t('order-screen.approve.plan-again', { why: stale?.message })}
                <Checkbox
                  label={t('order-screen.approve.all-the-same')}
                  checked={acceptOlderData}
                  onChange={setAcceptOlderData}
                />
              </Notice>
            )}
            {cautions.map((caution, at) => (
              <Caution key={at} warning={caution} />
            ))}
            {!isStockKnown && moves.length === 0 ? (
              <FirstSpread runId={runId} />
            ) : trips.length > 0 ? (
              <PlannedDays {...{ trips, crews, currency }} />
            ) : (
              <Table
                label={t('order-screen.approve.moves')}
                columns={[...ROUTE_COLUMNS, ...effortColumns(network.layout)]}
                rows={moves}
                rowKey={(_, index) => index}
                maxHeight={316}
                empty={t('order-screen.approve.no-moves')}
              />
            )}
            {!whyNot && signature.fields}
          </>
        )}
      </Loaded>
    </ActionDialog>
  )
}

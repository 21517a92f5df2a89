import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { Week } from '../../model/calendar'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { useSignature } from '../shell/signature'
import { ActionDialog, Checkbox, counted, formatWeek, Loaded, Notice, Table, toast, withPlainDates } from '../ui'
import { effortColumns, ROUTE_COLUMNS, summariseMoves } from './move-columns'

export interface WeekOfRun {
  readonly runId: number
  readonly week: Week
}

/** The last look at a week's moves before they become numbered orders. */
export function ApproveDialog(props: WeekOfRun & { network: NetworkDetails; onClose: () => void }): ReactNode {
  const { network, runId, week, onClose } = props
  const { currency } = network.layout.settings
  const query = useAnswer('previewApproval', { runId, week })
  const isStockKnown = useAnswer('getStock', { networkId: network.networkId }).data?.isKnown ?? true
  const signature = useSignature({ nameLabel: 'Approved by' })
  const [acceptOlderData, setAcceptOlderData] = useState(false)
  const { data } = query
  const isOnlyOlder = data?.stale?.data === true && !data.stale.stock && !data.approval
  const canApprove = data !== undefined && data.whyNot === null && (!isOnlyOlder || acceptOlderData)

  async function approve(): Promise<void> {
    const { note } = await signature.sign()
    const { orderNumbers } = await call('approveWeek', { runId, week, acceptOlderData, note })
    toast(orderNumbers.length > 0 ? `Issued ${counted(orderNumbers.length, 'order')}.` : 'Approved, with no moves.')
  }

  return (
    <ActionDialog
      title={`Approve the ${formatWeek(week)}`}
      description={data?.moves.length ? summariseMoves(data.moves, 'move', currency) : undefined}
      size="medium"
      action={data?.moves.length ? `Issue ${counted(data.moves.length, 'order')}` : 'Approve the week'}
      isDisabled={!canApprove}
      aside={
        Boolean(data?.moves.length) && <span className="muted">An order can be cancelled later, but not deleted.</span>
      }
      onAction={approve}
      onClose={onClose}
    >
      <Loaded query={query}>
        {({ moves, whyNot, stale, cautions }) => (
          <>
            {whyNot && <Notice tone="danger">{withPlainDates(whyNot)}</Notice>}
            {!whyNot && isOnlyOlder && (
              <Notice tone="warning" title="This plan is stale.">
                {stale?.message} It is safest to plan again.
                <Checkbox label="Approve it all the same" checked={acceptOlderData} onChange={setAcceptOlderData} />
              </Notice>
            )}
            {cautions.map((caution) => (
              <Notice key={caution} tone="warning">
                {withPlainDates(caution)}
              </Notice>
            ))}
            {!isStockKnown && moves.length === 0 ? (
              <FirstSpread runId={runId} />
            ) : (
              <Table
                label="Moves"
                columns={[...ROUTE_COLUMNS, ...effortColumns(network.layout)]}
                rows={moves}
                rowKey={(_, index) => index}
                maxHeight={316}
                empty="No moves this week: the modules are best left where they are."
              />
            )}
            {!whyNot && signature.fields}
          </>
        )}
      </Loaded>
    </ActionDialog>
  )
}

/** Where a plan with no stock to start from takes the modules to stand. */
function FirstSpread({ runId }: { runId: number }): ReactNode {
  const run = useAnswer('getRun', { runId }).data
  const modules = new Map(Object.entries(run?.plan?.starting_modules ?? {}))
  return (
    <Table
      label="Where the modules should stand"
      columns={[
        { heading: 'Site', value: ({ name }) => name },
        { heading: 'Should have', unit: 'modules', width: 120, value: ({ id }) => modules.get(id) },
      ]}
      rows={run ? [...run.layout.depots, ...run.layout.hubs] : []}
      rowKey={({ id }) => id}
      maxHeight={316}
    />
  )
}

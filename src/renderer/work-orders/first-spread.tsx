import type { ReactNode } from 'react'
import type { Approval } from '../../api/orders'
import { firstSpreadOf } from '../../model/work-orders'
import { useAnswer } from '../api/queries'
import { t, Table } from '../ui'

/** The run whose assumed spread a week's approvals made the record, if they did. */
export function useFirstSpreadRun(approvals: readonly Approval[]): number | undefined {
  const first = approvals.at(-1)
  const run = useAnswer('getRun', first?.orderNumbers.length === 0 ? { runId: first.runId } : null).data
  return first && run?.plan && firstSpreadOf(run.plan, first.week, run.approvedWeeks) ? run.runId : undefined
}

/** Where a plan assumes the modules to be, when no stock is known. */
export function FirstSpread({ runId }: { runId: number }): ReactNode {
  const run = useAnswer('getRun', { runId }).data
  const modules = new Map(Object.entries(run?.plan?.starting_modules ?? {}))
  return (
    <Table
      label={t('order-screen.approve.first-spread')}
      columns={[
        { heading: t('ui.site'), value: ({ name }) => name },
        {
          heading: t('order-screen.approve.should-have'),
          unit: t('ui.unit.modules'),
          width: 120,
          value: ({ id }) => modules.get(id),
        },
      ]}
      rows={run ? [...run.layout.depots, ...run.layout.hubs] : []}
      rowKey={({ id }) => id}
      maxHeight={316}
    />
  )
}

import type { ReactNode } from 'react'
import { useAnswer } from '../api/queries'
import type { ScreenProps } from '../shell/navigation'
import { Loaded, Page, t } from '../ui'
import { ImportStep, PlanStep, PrintStep, SettleStep } from './steps'
import './this-week.css'
import { WeekReviewCard } from './week-review'

/** The ordinary Friday, top to bottom. */
export function ThisWeekScreen({ network }: ScreenProps): ReactNode {
  const query = useAnswer('getThisWeek', { networkId: network.networkId })
  const isStockKnown = useAnswer('getStock', { networkId: network.networkId }).data?.isKnown ?? true
  const week = query.data?.week
  return (
    <Page title={t('screen.this-week')} subtitle={week && t('this-week.subtitle', { week })}>
      <Loaded query={query}>
        {(state) => (
          <div className="this-week">
            <ol className="steps">
              <ImportStep {...{ network, state }} />
              <SettleStep {...{ network, state, isStockKnown }} />
              <PlanStep {...{ network, state, isStockKnown }} />
              <PrintStep {...{ network, state }} />
            </ol>
            <WeekReviewCard {...{ network, isStockKnown }} />
          </div>
        )}
      </Loaded>
    </Page>
  )
}

import type { ReactNode } from 'react'
import { useAction, useAnswer } from '../api/queries'
import { VanOffer } from '../data/van-offer'
import { USUAL_HORIZON } from '../plan/plan-options'
import { PeakOffers } from '../season/peak-offers'
import type { ScreenProps } from '../shell/navigation'
import { Loaded, Page, t, toastError } from '../ui'
import { ImportStep, PlanStep, PrintStep, SettleStep } from './steps'
import './this-week.css'
import { WeekNotice } from './week-notice'
import { WeekReviewCard } from './week-review'

/** Time enough to order modules and fit them. */
const WEEKS_OF_NOTICE = 16

/** The ordinary Friday, top to bottom. */
export function ThisWeekScreen({ network }: ScreenProps): ReactNode {
  const query = useAnswer('getThisWeek', { networkId: network.networkId })
  const isStockKnown = useAnswer('getStock', { networkId: network.networkId }).data?.isKnown ?? true
  const { week, run } = query.data ?? {}
  const { networkId } = network
  const start = useAction('startPlan')
  const { lookahead } = run?.options ?? USUAL_HORIZON
  return (
    <Page title={t('screen.this-week')} subtitle={week && t('this-week.subtitle', { week })}>
      {week && (
        <WeekNotice
          {...{ networkId, week }}
          run={run}
          isPlanning={start.isPending || run?.status === 'running'}
          onPlan={(from) => start.mutate({ networkId, from, weeks: 1, lookahead }, { onError: toastError })}
        />
      )}
      <VanOffer network={network} />
      <PeakOffers network={network} withinWeeks={WEEKS_OF_NOTICE} />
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

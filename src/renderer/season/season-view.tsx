import { useState, type ReactNode } from 'react'
import type { Season } from '../../model/season'
import { say, Segmented, t } from '../ui'
import { SeasonCharts } from './season-charts'

interface SeasonViewProps {
  /** Missing if today's fleet cannot meet the hubs' minimums. */
  readonly today?: Season
  /** Missing unless buying is advised. */
  readonly advised?: Season
  /** The advice on buying in a sentence, or that it is still to come. */
  readonly advice: string
}

export function SeasonView({ today, advised, advice }: SeasonViewProps): ReactNode {
  const [shown, show] = useState<'today' | 'advised'>('today')
  const season = (shown === 'today' ? (today ?? advised) : (advised ?? today))!
  const [main, ...rest] = season.headlines.map(say)
  return (
    <section className="season-view" aria-label={t('season.ui.title')}>
      <div className="study-answer">
        <p>
          {main} {advice}
        </p>
        <div className="row">
          <p className="muted">{rest.join(' ')}</p>
          {today && advised && (
            <Segmented
              label={t('season.ui.which-fleet')}
              options={[
                { value: 'today', label: t('season.ui.today', { fleet: today.fleet }) },
                { value: 'advised', label: t('season.ui.advised', { fleet: advised.fleet }) },
              ]}
              value={shown}
              onChange={show}
            />
          )}
        </div>
      </div>
      <SeasonCharts season={season} />
    </section>
  )
}

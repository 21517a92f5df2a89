import type { ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { StudySummary } from '../../api/studies'
import { localToday, weekOf } from '../../model/calendar'
import { MAX_WEEKS_SEEN } from '../../model/scenarios'
import { useAnswer } from '../api/queries'
import { StudyPanel } from '../study/study-panel'
import { Loaded } from '../ui'
import { PeakOffers } from './peak-offers'
import { SeasonEntries } from './season-entries'
import './season.css'

/** The fleet study, beside the freezes and events that shape it. */
export function SeasonTab({ network }: { network: NetworkDetails }): ReactNode {
  const query = useAnswer('listStudies', { networkId: network.networkId })
  const content = (studies: readonly StudySummary[]): ReactNode => {
    const study = { ...studies.find(({ name }) => name === 'fleet')!, defaultWeeks: MAX_WEEKS_SEEN }
    const running = studies.find(({ unfinished }) => unfinished?.status === 'running')
    return (
      <div className="season-split fill">
        <StudyPanel {...{ network, study }} running={running?.name === study.name ? study : running} />
        <SeasonEntries network={network} from={network.nextWeek ?? weekOf(localToday())} weeks={MAX_WEEKS_SEEN} />
      </div>
    )
  }
  return (
    <>
      <PeakOffers network={network} withinWeeks={MAX_WEEKS_SEEN} />
      <Loaded query={query}>{content}</Loaded>
    </>
  )
}

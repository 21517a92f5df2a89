import type { Findings } from '../../api/findings'
import type { NetworkDetails } from '../../api/networks'
import { dayOf, type IsoDate } from '../../model/calendar'
import { useAnswer } from '../api/queries'

const NONE: Findings = {
  silences: [],
  lateSources: [],
  gaps: [],
  unopenedSites: [],
  parcelsWhileClosed: [],
  maybeFullHubs: [],
  peaks: { suggested: [], unseen: null },
}

/** What is older than this hardly moves a forecast, and is not worth a planner's Friday. */
const RECENT_DAYS = 28

/** There are none until the job has answered, so that no screen waits for it. */
export function useFindings({ networkId }: NetworkDetails): Findings {
  return useAnswer('getFindings', { networkId }).data ?? NONE
}

export function isRecent({ history }: NetworkDetails, date: IsoDate): boolean {
  return history !== null && dayOf(history.to) - dayOf(date) < RECENT_DAYS
}

export function hubNameIn({ layout }: NetworkDetails, hubId: string): string {
  return layout.hubs.find(({ id }) => id === hubId)?.name ?? hubId
}

/** What a network's history leaves open, and the planner's answers. A plan waits for none of them. */
import { z } from 'zod'
import type { IsoDate } from '../model/calendar'
import type { ComingPeaks } from '../model/forecast-figures'
import type { LateSource, Silence } from '../model/history-findings'
import { kinds } from '../model/settings'
import { id, siteId, takes } from './call'

/** A hub that had parcels on days outside its dates, which the forecast therefore leaves out. */
export interface ParcelsWhileClosed {
  readonly hubId: string
  /** Which of the hub's dates rules them out. */
  readonly field: 'opens' | 'closes' | 'closures'
  readonly from: IsoDate
  readonly to: IsoDate
}

export interface OpenSilence extends Silence {
  /** It has lasted so long that, unless the planner says otherwise, it counts as no demand. */
  readonly isTakenAsQuiet: boolean
}

export interface Findings {
  /** Those with no answer yet, the latest first. */
  readonly silences: readonly OpenSilence[]
  /** One that `hasStopped` is so late that its parcels no longer count. */
  readonly lateSources: readonly (LateSource & { readonly hasStopped: boolean })[]
  /** Runs of days that no export covers. */
  readonly gaps: readonly { readonly from: IsoDate; readonly to: IsoDate }[]
  /** Listed sites that have no modules and have never had a parcel, by id. Plans give them none. */
  readonly unopenedSites: readonly string[]
  readonly parcelsWhileClosed: readonly ParcelsWhileClosed[]
  /** The hubs, by id, that may be full or just steady, and have no answer yet. Plans take them as full. */
  readonly maybeFullHubs: readonly string[]
  readonly peaks: ComingPeaks
}

export const findingCalls = {
  /** The first call after a change of data waits for a job. Null unless plans are made from a history. */
  getFindings: takes({ networkId: id }).gives<Findings | null>(),
  /** Each silence is named by its first day. Null takes an answer back. For "closed", there is `closeHub`. */
  answerSilences: takes({
    networkId: id,
    silences: z.array(z.strictObject({ hubId: siteId, from: kinds.date })).min(1),
    was: z.enum(['offline', 'quiet']).nullable(),
  }).gives(),
  /** Null takes an answer back. */
  answerFullHubs: takes({
    networkId: id,
    hubIds: z.array(siteId).min(1),
    was: z.enum(['full', 'steady']).nullable(),
  }).gives(),
  /** Gives sites that are not open yet their first day, and any hub whose demand they are like. */
  openSites: takes({
    networkId: id,
    firstDay: kinds.date,
    sites: z.array(z.strictObject({ hubId: siteId, like: siteId.optional() })).min(1),
  }).gives(),
}

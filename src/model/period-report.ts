/** What really happened in a past period: what is on record for it, and the report that the screen and the files show. */
import type { IsoDate, Week } from './calendar'
import type { Message } from './message'
import type { OrderStatus } from './order-totals'
import type { PastModules } from './past-modules'
import type { StudyChart, StudyTable } from './study'
import type { Trip } from './trips'
import type { WhatIf } from './what-if'

export const REPORT_FORMATS = ['pdf', 'xlsx'] as const
export type ReportFormat = (typeof REPORT_FORMATS)[number]

/** Both days count. */
export interface Period {
  readonly from: IsoDate
  readonly to: IsoDate
}

export interface RecordedOrder {
  /** The week that it was issued for. */
  readonly week: Week
  readonly status: OrderStatus
  readonly modules: number
  /** As it was issued, for all its modules. */
  readonly cost: number
  /** The modules that have arrived, by the week from which the stock has them, in order. */
  readonly arrivals: readonly { readonly week: Week; readonly modules: number }[]
  /** Whether modules were picked up that have not arrived. */
  readonly hasModulesHeld: boolean
}

export interface RecordedTrip extends Pick<Trip, 'km' | 'minutes'> {
  /** Its time and km, without the day's call-out. */
  readonly cost: number
  /** None for an empty drive between depots. */
  readonly orders: readonly RecordedOrder[]
}

export interface RecordedCrewDay {
  readonly week: Week
  readonly callOut: number
  readonly trips: readonly RecordedTrip[]
}

/** What the run that was approved for a week expected of it. */
export interface RecordedForecast {
  readonly week: Week
  /** By hub id: the mean of the week's peak, and the level that 95% of scenarios stayed under, in parcels. */
  readonly peaks: Readonly<Record<string, { readonly mean: number; readonly high: number }>>
  /** Of diversions and overflow. */
  readonly recourseCost: number
}

/** All but the hubs' past stock, which the network carries. */
export interface PeriodRecords {
  readonly depotStock: Readonly<Record<string, PastModules>>
  /** The changes by which a first plan or count spread the fleet. No module was moved for them. */
  readonly assumedStock: readonly { readonly site: string; readonly date: IsoDate; readonly change: number }[]
  /** Those that are on no trip. */
  readonly orders: readonly RecordedOrder[]
  readonly crewDays: readonly RecordedCrewDay[]
  readonly forecasts: readonly RecordedForecast[]
  readonly firstApprovedWeek: Week | null
}

export interface ReportSection {
  readonly name: 'spend' | 'sites' | 'carriers' | 'orders' | 'forecasts' | 'weeks'
  /** What the section shows, in a few sentences. Where its table has no rows, why not. */
  readonly summary: readonly Message[]
  readonly table: StudyTable
  readonly chart?: StudyChart
}

/** A hub that was full at its limit or nearly empty, and a change to try. */
export interface SiteToReview {
  readonly hubId: string
  readonly name: string
  readonly finding: Message
  readonly proposal: Message
  readonly changes: WhatIf['changes']
}

export interface PeriodReport extends Period {
  readonly network: string
  readonly currency: string
  /** The few figures that lead the first page. */
  readonly figures: readonly { readonly label: Message; readonly value: Message; readonly note: Message }[]
  readonly headlines: readonly Message[]
  readonly warnings: readonly Message[]
  /** What the saving rests on. */
  readonly assumptions: readonly Message[]
  /** The spend comes first. */
  readonly sections: readonly ReportSection[]
  readonly toReview: { readonly summary: Message; readonly sites: readonly SiteToReview[] }
  readonly notes: readonly Message[]
}

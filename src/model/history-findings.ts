/** What a history leaves open, as plain data: plans name these, and the app asks about them. Both ends of each span count. */
import type { IsoDate } from './calendar'

/** The whole days that one export vouches for. */
export interface ExportCoverage {
  readonly exportId: string
  readonly carrier?: string
  readonly from: IsoDate
  readonly to: IsoDate
  /** Whether either end was given rather than worked out. */
  readonly isStated: boolean
}

/** Days on which a hub has no parcels, though its own rate makes that implausible. They are unknown, not zero. */
export interface Silence {
  readonly hubId: string
  /** Set where only one source of several is silent. */
  readonly carrier?: string
  readonly from: IsoDate
  readonly to: IsoDate
  readonly expectedParcels: number
  /** It lasts to the end of the history. */
  readonly isOngoing: boolean
}

/** A source whose exports end before those of the others. Its parcels since then are estimated, or else unknown. */
export interface LateSource {
  readonly carrier?: string
  readonly lastDate: IsoDate
}

/** Two exports that name no source, and whose rows for the days that they share cannot be of the same parcels. */
export interface SourceDoubt {
  /** The files' names: the earlier export's, then the new one's. */
  readonly files: readonly [string, string]
  readonly from: IsoDate
  readonly to: IsoDate
}

/** A source whose parcels are those of another, or of several together. A name is empty where the exports give none. */
export interface RepeatedSource {
  readonly carrier: string
  readonly sameAs: readonly string[]
}

/** What a network with doors makes of its parcels' sizes. The counts are of parcels. */
export interface SizeFindings {
  readonly sized: number
  readonly unsized: number
  /** Larger than every door, and so left out. */
  readonly tooLarge: number
  /** Sized by their volume, for want of a name. `limits` has the most m³ that each size takes. */
  readonly measured: number
  readonly limits: Readonly<Record<string, number>>
  readonly unknownNames: readonly string[]
  readonly tooLargeNames: readonly string[]
}

export interface HistoryFindings {
  readonly sizes?: SizeFindings
  /** The names of the sources that are added up, where there are several. Empty for exports that name none. */
  readonly sources?: readonly string[]
  readonly repeatedSources?: readonly RepeatedSource[]
  /** The days on which the share of a missing source is estimated, at any hub. */
  readonly estimatedDays?: number
  /** Those that the setting `silences` does not answer. */
  readonly silences: readonly Silence[]
  readonly lateSources: readonly LateSource[]
  /** The hubs, by id, at which no parcel has ever arrived. */
  readonly unusedHubs: readonly string[]
  /** Silences and late sources that have gone on so long that they are taken to have stopped, and count as zero. */
  readonly stoppedHubs: readonly Silence[]
  readonly stoppedSources: readonly LateSource[]
  /** The last whole day, where the rows go on into a part of a day that is left out. */
  readonly lastWholeDate?: IsoDate
  /** The parcels with no leaving time that are taken to have left. */
  readonly parcelsTakenAsLeft?: number
}

export const NO_FINDINGS: HistoryFindings = {
  silences: [],
  lateSources: [],
  unusedHubs: [],
  stoppedHubs: [],
  stoppedSources: [],
}

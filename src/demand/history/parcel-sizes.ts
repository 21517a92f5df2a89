/** With doors, a parcel counts as one whatever its volume, and a history is counted once for each size. */
import { range } from 'd3-array'
import { hubDoorsOf } from '../../model/door-excess'
import type { HistoryRecord } from '../../model/history-blocks'
import type { SizeFindings } from '../../model/history-findings'
import type { Hub } from '../../model/network'
import type { Settings } from '../../model/settings'
import { SizeFinder } from '../../model/size-names'

/** Which parcels take room in one count of a history. */
export interface ParcelFilter {
  /** Undefined where the record does not tell. */
  sizeOf(record: HistoryRecord): number | undefined
  admits(size: number | undefined): boolean
  /** Hears each record once, however many exports list it. */
  onArrival?(record: HistoryRecord): void
}

export class ParcelSizes {
  /** Up to the largest that there is a door for. */
  readonly names: readonly string[]
  private readonly finder: SizeFinder
  private readonly counts = { sized: 0, unsized: 0, measured: 0, tooLarge: 0 }
  private readonly unknownNames = new Set<string>()
  private readonly tooLargeNames = new Set<string>()

  /** Undefined without the setting `doors`. */
  static of(
    settings: Pick<Settings, 'doors' | 'parcel_m3' | 'size_m3'>,
    hubs: readonly Pick<Hub, 'fixed_doors'>[] = [],
  ): ParcelSizes | undefined {
    const doors = hubDoorsOf(settings, hubs)
    if (!doors) return undefined
    const { sizes, perModule, fixed } = doors
    const names = sizes.filter((_, size) => [perModule, ...fixed].some((own) => own[size] > 0))
    return new ParcelSizes(names, new SizeFinder(sizes, settings.size_m3))
  }

  private constructor(names: readonly string[], finder: SizeFinder) {
    this.names = names
    this.finder = finder
  }

  /** All but those that are larger than every door. */
  get fitting(): ParcelFilter {
    return { sizeOf: this.sizeOf, admits: (size = 0) => size < this.names.length }
  }

  /** For each size, the parcels that are known to be of it or larger. Counting by the first also makes the `findings`. */
  get fromEachSize(): ParcelFilter[] {
    return range(this.names.length).map((least) => ({
      sizeOf: this.sizeOf,
      admits: (size = -1) => size >= least && size < this.names.length,
      onArrival: least === 0 ? (record) => this.note(record) : undefined,
    }))
  }

  get findings(): SizeFindings {
    return {
      ...this.counts,
      unknownNames: [...this.unknownNames].sort(),
      tooLargeNames: [...this.tooLargeNames].sort(),
      limits: Object.fromEntries(
        this.names.flatMap((name, size) => (this.finder.limitsM3 ? [[name, this.finder.limitsM3[size]]] : [])),
      ),
    }
  }

  private readonly sizeOf = ({ size, parcels = 1, volumeM3 = NaN }: HistoryRecord): number | undefined =>
    (size === undefined ? undefined : this.finder.byName(size)) ?? this.finder.byVolume(volumeM3 / parcels)

  private note(record: HistoryRecord): void {
    const { size: name, parcels = 1 } = record
    const size = this.sizeOf(record)
    const isNamed = name !== undefined && this.finder.byName(name) !== undefined
    const kind = size === undefined ? 'unsized' : size < this.names.length ? 'sized' : 'tooLarge'
    this.counts[kind] += parcels
    if (size !== undefined && !isNamed) this.counts.measured += parcels
    if (kind === 'unsized' && name !== undefined) this.unknownNames.add(name)
    if (kind === 'tooLarge' && isNamed) this.tooLargeNames.add(name)
  }
}

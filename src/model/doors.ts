/** Lockers with doors of several sizes. A parcel fits a door of its own size or a larger one. */
import { sum } from 'd3-array'
import { sizeRank } from './size-names'

/** Doors or parcels, by size name. */
export type BySize = Readonly<Record<string, number>>

export const MAX_DOORS = 10_000
export const MAX_SIZES = 12

interface DoorSettings {
  readonly doors?: BySize
  readonly module_m3: number
  readonly parcel_m3: number
}

interface FixedDoors {
  readonly fixed_doors?: string
}

const PAIR = /\s*"?([^=:,;"{}\n]+?)"?\s*[=:]\s*(\d+(?:\.\d+)?(?:e-\d+)?)\s*[,;]?/y

/** Reads `S=4; M=2`, or the same as JSON. Undefined if it is neither, or names a size twice. */
export function bySizeFromText(text: string): BySize | undefined {
  const body = text.trim().replace(/^\{(.*)\}$/s, '$1')
  const pairs: [string, number][] = []
  for (PAIR.lastIndex = 0; PAIR.lastIndex < body.length;) {
    const [, name, count] = PAIR.exec(body) ?? []
    if (name === undefined) return undefined
    pairs.push([name.trim(), Number(count)])
  }
  return areSizeNames(pairs.map(([name]) => name)) ? Object.fromEntries(pairs) : undefined
}

export function bySizeAsText(counts: BySize): string {
  return Object.entries(counts)
    .map(([name, count]) => `${name}=${count}`)
    .join('; ')
}

/** Whether they differ by more than case, and can be written as `name=count`. */
export function areSizeNames(names: readonly string[]): boolean {
  const distinct = new Set(names.map((name) => name.trim().toLowerCase()))
  return distinct.size === names.length && !distinct.has('') && !names.some((name) => /[=:,;"{}\n]/.test(name))
}

/** From the smallest up: as they are given, unless all are usual names, whose order is known. */
export function inOrderOfSize(names: readonly string[]): string[] {
  const isKnown = names.every((name) => sizeRank(name) !== undefined)
  return isKnown ? names.toSorted((a, b) => sizeRank(a)! - sizeRank(b)!) : [...names]
}

export function doorSizes(doors: BySize): string[] {
  return inOrderOfSize(Object.keys(doors))
}

export function doorCount(doors: BySize): number {
  return sum(Object.values(doors))
}

export function fixedDoorsOf({ fixed_doors }: FixedDoors): BySize {
  return (fixed_doors && bySizeFromText(fixed_doors)) || {}
}

/** For each of `sizes`: how many of these doors are of that size or larger. */
export function doorsFromEach(sizes: readonly string[], doors: BySize): number[] {
  const places = new Map(sizes.map((name, size) => [name.toLowerCase(), size]))
  return sizes.map((_, size) =>
    sum(Object.entries(doors), ([name, count]) => ((places.get(name.toLowerCase()) ?? -1) >= size ? count : 0)),
  )
}

/** What a module holds, in parcels. Without doors it need not be a whole number. */
export function parcelsPerModule({ doors, module_m3, parcel_m3 }: DoorSettings): number {
  return doors ? doorCount(doors) : module_m3 / parcel_m3
}

/** What a hub holds with no modules. */
export function fixedParcels({ doors }: Pick<DoorSettings, 'doors'>, hub: FixedDoors): number {
  return doors ? doorCount(fixedDoorsOf(hub)) : 0
}

/** The whole parcels that fit in so many modules, and in the fixed doors of the `hubs` that they stand at. */
export function parcelsHeld(modules: number, settings: DoorSettings, ...hubs: readonly FixedDoors[]): number {
  if (!settings.doors) return Math.floor((modules * settings.module_m3) / settings.parcel_m3 + 1e-9)
  return modules * doorCount(settings.doors) + sum(hubs, (hub) => fixedParcels(settings, hub))
}

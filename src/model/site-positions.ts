/** Judges a site's position by those of the hubs: is it a placeholder, swapped, without its sign, or just far away? */
import { least, median, min } from 'd3-array'
import { greatCircleKm, KM_PER_DEGREE, type Position } from './geography'
import { msg, type Message } from './message'

type SiteKind = 'hub' | 'depot'

export interface PositionDoubt {
  readonly kind: 'placeholder' | 'swapped' | 'sign' | 'far'
  /** From the nearest hub that is not itself in doubt. */
  readonly km: number
  /** What was probably meant. It lies among the hubs. */
  readonly mend?: Position
  /** Whether it is too unlikely to be let through. */
  readonly isError: boolean
}

/** A site is far if its nearest hub is further than this many km, and than `timesUsual` × the median of that. */
const FAR = { hub: 25, depot: 200, timesUsual: 20 }
/** Any nearer, and a real town may lie where another's sign would put it, as either side of Greenwich. */
const SURE_SLIP_KM = 200
/** The main body of hubs reaches this many times their median distance from its middle. */
const BODY_REACH = 6
/** These keep the searches from being quadratic. */
const MAX_COMPARED = 400
const MAX_BODY = 2000
const MAX_MIDDLES_TRIED = 25

/** What is wrong with one position, if anything. `hubs` are the network's others. */
export function doubtAbout(site: Position, hubs: readonly Position[], kind: SiteKind): PositionDoubt | undefined {
  if (kind === 'depot') return findDoubts(hubs, [site]).get(site)
  return judgeAmong([...hubs, site])(site, kind)
}

/** Whole sentences about the position, with its likely mend. */
export function describeDoubt({ kind, km, mend }: PositionDoubt): Message {
  return msg('position.doubt', { kind, km, mend: mend ? `${mend.lat}, ${mend.lon}` : '' })
}

export function findDoubts(hubs: readonly Position[], depots: readonly Position[]): Map<Position, PositionDoubt> {
  const judge = judgeAmong(hubs)
  const doubts = new Map<Position, PositionDoubt>()
  const check = (site: Position, kind: SiteKind): void => {
    const doubt = doubts.size < MAX_COMPARED ? judge(site, kind) : undefined
    if (doubt) doubts.set(site, doubt)
  }
  for (const hub of hubs) check(hub, 'hub')
  for (const depot of depots.slice(0, MAX_COMPARED)) check(depot, 'depot')
  return doubts
}

/** What systems write for a position that they do not have: a zero, or whole degrees such as 1, 1 and 90, 180. */
function looksLikePlaceholder({ lat, lon }: Position): boolean {
  return lat === 0 || lon === 0 || (Number.isInteger(lat) && Number.isInteger(lon))
}

function mendsOf({ lat, lon }: Position): (readonly ['swapped' | 'sign', Position])[] {
  const signs = (north: number, east: number): Position[] => [
    { lat: north, lon: -east },
    { lat: -north, lon: east },
    { lat: -north, lon: -east },
  ]
  const swapped = Math.abs(lon) <= 90 ? [{ lat: lon, lon: lat }, ...signs(lon, lat)] : []
  return [
    ...signs(lat, lon).map((mend) => ['sign', mend] as const),
    ...swapped.map((mend) => ['swapped', mend] as const),
  ]
}

function judgeAmong(hubs: readonly Position[]): (site: Position, kind: SiteKind) => PositionDoubt | undefined {
  const keyOf = ({ lat, lon }: Position): string => `${lat} ${lon}`
  // Hubs at one spot must not vouch for each other.
  const spots = [...new Map(hubs.map((hub) => [keyOf(hub), hub])).values()]
  const exact = spots.filter((spot) => !looksLikePlaceholder(spot))
  if (hubs.length === 0) return () => undefined
  if (hubs.length > 2 && spots.length === 1 && keyOf(spots[0]) === '0 0') {
    return (site) => (keyOf(site) === '0 0' ? { kind: 'placeholder', km: 0, isError: true } : undefined)
  }
  const { middle, reachKm, body } = mainBody(exact.length > 0 ? exact : spots)
  const byLat = [...spots].sort((a, b) => a.lat - b.lat)
  const nearest = new Map(byLat.map((spot, at) => [keyOf(spot), nearestKm(byLat, at)]))
  const usualKm = spots.length < 3 ? Infinity : FAR.timesUsual * median(body, (spot) => nearest.get(keyOf(spot)))!
  const kmFrom = (others: readonly Position[], site: Position): number =>
    min(others, (other) => greatCircleKm(site, other)) ?? Infinity

  return (site, kind) => {
    const farKm = Math.max(FAR[kind], usualKm)
    const kmFromOthers = (others: readonly Position[]): number =>
      kmFrom(kind === 'hub' ? others.filter(({ lat, lon }) => lat !== site.lat || lon !== site.lon) : others, site)
    const isAlone = (kind === 'depot' || nearest.get(keyOf(site))! > farKm) && kmFromOthers(spots) > farKm
    if (!isAlone && greatCircleKm(site, middle) <= reachKm && keyOf(site) !== '0 0') return undefined
    if (looksLikePlaceholder(site) && exact.length > 0) {
      const km = kmFrom(exact, site)
      if (km > SURE_SLIP_KM) return { kind: 'placeholder', km, isError: true }
    }
    const mends = mendsOf(site).filter(([, mend]) => greatCircleKm(mend, middle) <= reachKm + FAR[kind])
    const [slip, mend] = least(mends, ([, one]) => kmFrom(body, one)) ?? []
    if (slip && mend) {
      const [km, mendedKm] = [kmFromOthers(body), kmFrom(body, mend)]
      const isMended = mendedKm <= Math.min(farKm, SURE_SLIP_KM) && km > FAR.timesUsual * mendedKm
      if (isMended && km < Infinity && (isAlone || km > SURE_SLIP_KM))
        return { kind: slip, km, mend, isError: km > SURE_SLIP_KM }
    }
    return isAlone ? { kind: 'far', km: kmFromOthers(spots), isError: false } : undefined
  }
}

/** The hubs around the one that is nearest to half of them. Wrong positions do not move it, even if they lie together. */
function mainBody(spots: readonly Position[]): { middle: Position; reachKm: number; body: Position[] } {
  const spread = (count: number): Position[] => spots.filter((_, at) => at % Math.ceil(spots.length / count) === 0)
  const judged = spread(MAX_COMPARED)
  const halfKm = (from: Position): number =>
    judged.map((spot) => greatCircleKm(from, spot)).sort((a, b) => a - b)[Math.floor((judged.length - 1) / 2)]
  const middle = least(spread(MAX_MIDDLES_TRIED), halfKm)!
  const reachKm = Math.max(FAR.hub, BODY_REACH * halfKm(middle))
  return { middle, reachKm, body: spread(MAX_BODY).filter((spot) => greatCircleKm(spot, middle) <= reachKm) }
}

/** Searches north and south from `byLat[at]`, until latitude alone rules the rest out. It may overestimate, never under. */
function nearestKm(byLat: readonly Position[], at: number): number {
  let km = Infinity
  for (const step of [-1, 1]) {
    for (let other = at + step; byLat[other] && Math.abs(other - at) < MAX_COMPARED; other += step) {
      if (Math.abs(byLat[other].lat - byLat[at].lat) * KM_PER_DEGREE >= km) break
      km = Math.min(km, greatCircleKm(byLat[at], byLat[other]))
    }
  }
  return km
}

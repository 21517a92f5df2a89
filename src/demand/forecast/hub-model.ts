import { range } from 'd3-array'
import type { Network } from '../../model/network'
import type { WeekdayProfile } from './weekdays'

export interface HubModel {
  /** By week to be forecast: its mean daily peak, in parcels. */
  readonly means: readonly number[]
  /** The extra relative variance of those means, because the hub is young or has no history. */
  readonly uncertainty: number
  readonly profile: WeekdayProfile
  /** Its days' variance, over that of the network's hubs. */
  readonly scale: number
  /** Whether its volumes are whole parcels. */
  readonly isWhole: boolean
  /** How far the history's last day was from its mean, in deviations, or NaN. */
  readonly lastScore: number
  readonly knownDays: number
  /** For a hub with no history: the hub whose model it borrows. */
  readonly borrowedFrom?: number
  /** Whether that hub is our choice, for want of a `like`. */
  readonly isGuessed?: boolean
}

/** The variance of a hub's log level around that of the hub named as `like`, and around that of the median hub. */
const BORROWING_VARIANCE = { named: 0.3 ** 2, median: 0.6 ** 2 }
const YOUNG_DAYS = 28
/** Added to levels, in parcels a day, so that their log ratio is finite for a hub that has had no parcels yet. */
const PADDING = 0.5

/** A hub's own model, helped by its `like` while it is young, or one borrowed outright if it has no history. */
export function withBorrowing(
  network: Network,
  own: readonly (HubModel | undefined)[],
  hub: number,
): HubModel | undefined {
  const like = likeOf(network, own, hub)
  const [model, liked] = [own[hub], own[like]]
  if (model) return liked && model.knownDays < YOUNG_DAYS ? blend(model, liked) : model
  if (liked) return borrow(liked, like, BORROWING_VARIANCE.named)
  if (isReplacement(network, hub)) return undefined
  const median = medianHub(network, own, hub)
  return { ...borrow(own[median] as HubModel, median, BORROWING_VARIANCE.median), isGuessed: true }
}

/** The first hub with a history down the chain of `like`, or −1. */
function likeOf({ hubs }: Network, own: readonly (HubModel | undefined)[], origin: number): number {
  for (let hub = origin, steps = 0; hubs[hub]?.like !== undefined && steps < hubs.length; steps++) {
    const { like } = hubs[hub]
    hub = hubs.findIndex(({ id }) => id === like)
    if (own[hub] && hub !== origin) return hub
  }
  return -1
}

/** A hub that opens as another closes and names it has that hub's parcels, and no others that we know of. */
function isReplacement({ hubs }: Network, hub: number): boolean {
  const { id, opens } = hubs[hub]
  return hubs.some(({ demand_to, closes }) => demand_to === id && closes && opens && closes <= opens)
}

/** The hub with the median level in this one's cell, or else in the network. */
function medianHub({ hubs }: Network, own: readonly (HubModel | undefined)[], hub: number): number {
  const known = range(hubs.length).filter((other) => own[other])
  const inCell = known.filter((other) => hubs[other].cell === hubs[hub].cell)
  const level = (other: number): number => own[other]?.means[0] ?? 0
  const sorted = (inCell.length > 0 ? inCell : known).sort((a, b) => level(a) - level(b))
  return sorted[(sorted.length - 1) >> 1]
}

function borrow(model: HubModel, borrowedFrom: number, variance: number): HubModel {
  return { ...model, uncertainty: model.uncertainty + variance, lastScore: NaN, knownDays: 0, borrowedFrom }
}

/** A precision-weighted mean of the two levels. The less they agree, the less weight the `like` gets. */
function blend(model: HubModel, liked: HubModel): HubModel {
  const { means, uncertainty } = model
  const apart = Math.log((liked.means[0] + PADDING) / (means[0] + PADDING))
  const weight = uncertainty / (uncertainty + Math.max(BORROWING_VARIANCE.named, apart ** 2))
  return {
    ...model,
    means: means.map((mean, week) => mean + weight * (liked.means[week] - mean)),
    uncertainty: (1 - weight) * uncertainty,
  }
}

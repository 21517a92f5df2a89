import type { Network } from '../../model/network'
import { range } from './statistics'
import type { WeekdayProfile } from './weekdays'

export interface HubModel {
  /** By week to be forecast: its mean daily peak, in parcels. */
  readonly means: readonly number[]
  /** The relative variance that those means have besides, because the hub is young or has no history. */
  readonly doubt: number
  readonly profile: WeekdayProfile
  /** Its days' variance, over that of the network's hubs. */
  readonly scale: number
  /** Whether its volumes are whole parcels. */
  readonly isWhole: boolean
  /** How far the history's last day was from its mean, in deviations, or NaN. */
  readonly lastScore: number
  readonly knownDays: number
  /** For a hub with no history, the one that it takes after. */
  readonly borrowedFrom?: number
  /** Whether that hub is our choice, for want of a `like`. */
  readonly isGuessed?: boolean
}

/** The variance of the logarithm of a hub's level around that of the one named as `like`, and of a middling one. */
const UNLIKE = { named: 0.3 ** 2, middling: 0.6 ** 2 }
const YOUNG_DAYS = 28
/** In parcels a day, so that a hub that has had none yet is not endlessly far from its `like`. */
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
  if (liked) return borrow(liked, like, UNLIKE.named)
  if (isReplacement(network, hub)) return undefined
  const middling = middlingHub(network, own, hub)
  return { ...borrow(own[middling] as HubModel, middling, UNLIKE.middling), isGuessed: true }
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
function middlingHub({ hubs }: Network, own: readonly (HubModel | undefined)[], hub: number): number {
  const known = range(hubs.length).filter((other) => own[other])
  const inCell = known.filter((other) => hubs[other].cell === hubs[hub].cell)
  const level = (other: number): number => own[other]?.means[0] ?? 0
  const sorted = (inCell.length > 0 ? inCell : known).sort((a, b) => level(a) - level(b))
  return sorted[(sorted.length - 1) >> 1]
}

function borrow(model: HubModel, borrowedFrom: number, unlike: number): HubModel {
  return { ...model, doubt: model.doubt + unlike, lastScore: NaN, knownDays: 0, borrowedFrom }
}

/** Weighs the two levels by their precision. The less they agree, the less the `like` is believed. */
function blend(model: HubModel, liked: HubModel): HubModel {
  const { means, doubt } = model
  const apart = Math.log((liked.means[0] + PADDING) / (means[0] + PADDING))
  const weight = doubt / (doubt + Math.max(UNLIKE.named, apart ** 2))
  return {
    ...model,
    means: means.map((mean, week) => mean + weight * (liked.means[week] - mean)),
    doubt: (1 - weight) * doubt,
  }
}

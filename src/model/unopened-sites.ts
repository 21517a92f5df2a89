/** Sites that are on the list of hubs, but of which nothing says that they are open. */
import { NEVER, type Network } from './network'
import type { HubRow, RuleRow } from './tables'

interface SiteList {
  readonly hubs: readonly Pick<HubRow, 'hub_id' | 'modules' | 'opens' | 'like' | 'demand_to'>[]
  readonly rules: readonly RuleRow[]
}

/**
 * The ids of the sites that are not open: those among `unusedHubs` (no parcel ever) that have no modules on record, and
 * that the planner has not opened by `opens`, by `like`, by naming them as an heir, or by a rule's minimum.
 */
export function unopenedSites({ hubs, rules }: SiteList, unusedHubs: readonly string[]): string[] {
  const unused = new Set(unusedHubs)
  const opened = new Set([...hubs.map((hub) => hub.demand_to), ...rules.map((rule) => rule.min_modules && rule.hub_id)])
  return hubs
    .filter((hub) => unused.has(hub.hub_id) && !opened.has(hub.hub_id) && !hub.modules && !hub.opens && !hub.like)
    .map((hub) => hub.hub_id)
}

/** The network in which just those sites never open. They then have no demand, no minimum, no modules and no pooling. */
export function withUnopenedSites(network: Network, unusedHubs: readonly string[]): Network {
  const listed = network.hubs.map((hub) => ({ ...hub, hub_id: hub.id }))
  const unopened = new Set(unopenedSites({ hubs: listed, rules: network.rules }, unusedHubs))
  if (network.hubs.every((hub) => unopened.has(hub.id) === (hub.assumedOpens === NEVER))) return network
  const hubs = network.hubs.map((hub) => ({ ...hub, assumedOpens: unopened.has(hub.id) ? NEVER : undefined }))
  return { ...network, hubs, sites: [...hubs, ...network.depots] }
}

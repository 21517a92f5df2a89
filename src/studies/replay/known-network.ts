/** A replay's sites are open as of each week. Today's modules lie in its future, so only parcels and dates tell. */
import { dateOf, mondayOf, type Week } from '../../model/calendar'
import type { DemandHistory } from '../../demand/history/demand-history'
import { NEVER, type Hub, type Network } from '../../model/network'
import { unopenedSites } from '../../model/unopened-sites'

function withHubs(network: Network, hubs: readonly Hub[]): Network {
  return { ...network, hubs, sites: [...hubs, ...network.depots] }
}

/** For judging when hubs were full: only a stock that is on record for the past counts. */
export function withRecordedStock(network: Network): Network {
  return withHubs(
    network,
    network.hubs.map((hub) => (hub.past_modules ? hub : { ...hub, modules: 0 })),
  )
}

/** A site that nothing said was open when the replay began opens on the Monday after its first parcel. */
export function withFirstParcels(network: Network, whole: DemandHistory, atStart: DemandHistory): Network {
  const { firstDay, periodHours, hubCount, volumeM3, deliveries, pickups } = whole
  const listed = network.hubs.map((hub) => ({ ...hub, hub_id: hub.id, modules: undefined }))
  const unopened = new Set(unopenedSites({ hubs: listed, rules: network.rules }, atStart.findings.unusedHubs))
  const opening = (hub: number): Week => {
    for (let period = 0, at = hub; at < volumeM3.length; period++, at += hubCount) {
      if (volumeM3[at] || deliveries[at] || pickups[at]) {
        return dateOf(mondayOf(firstDay + Math.floor((period * periodHours) / 24)) + 7)
      }
    }
    return NEVER
  }
  return withHubs(
    network,
    network.hubs.map((hub, at) => ({ ...hub, assumedOpens: unopened.has(hub.id) ? opening(at) : undefined })),
  )
}

/** That network as it was known before a week: nobody foresaw a later first parcel. */
export function knownBefore(network: Network, week: Week): Network {
  const isYetToOpen = ({ assumedOpens }: Hub): boolean => assumedOpens !== undefined && assumedOpens > week
  return withHubs(
    network,
    network.hubs.map((hub) => (isYetToOpen(hub) ? { ...hub, modules: 0, assumedOpens: NEVER } : hub)),
  )
}

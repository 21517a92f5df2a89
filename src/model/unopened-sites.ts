/** Sites that are on the list of hubs, but of which nothing says that they are open. */
import type { HubRow, RuleRow } from './tables'

type ListedSite = Pick<HubRow, 'hub_id' | 'modules' | 'opens' | 'like' | 'demand_to'>

/**
 * The ids of the sites that are not open: those among `unusedHubs` (no parcel ever) that have no modules, and that the
 * planner has not opened by `opens`, by `like`, by naming them as an heir, or by a rule's minimum.
 * A list that gives no stock at all does not say that a site has no modules, so all its sites are open.
 */
export function unopenedSites(
  { hubs, rules }: { readonly hubs: readonly ListedSite[]; readonly rules: readonly RuleRow[] },
  unusedHubs: readonly string[],
): string[] {
  if (hubs.every((hub) => hub.modules === undefined)) return []
  const unused = new Set(unusedHubs)
  const opened = new Set([...hubs.map((hub) => hub.demand_to), ...rules.map((rule) => rule.min_modules && rule.hub_id)])
  return hubs
    .filter((hub) => unused.has(hub.hub_id) && !opened.has(hub.hub_id) && !hub.modules && !hub.opens && !hub.like)
    .map((hub) => hub.hub_id)
}

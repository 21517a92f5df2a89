/** The part of a network that restricts a plan and leaves every price as it is, so that it needs no new solver. */
import type { Network } from '../model/network'
import type { GivenSettings } from '../model/settings'
import type { NetworkTables, RuleRow } from '../model/tables'

const LIMIT_SETTINGS = ['max_moved_per_week', 'no_removals_until', 'crew_calendar', 'signatures']

export interface Limits {
  readonly rules: readonly RuleRow[]
  /** Only the settings that limit a plan are read. */
  readonly settings: GivenSettings
}

function settingsThat<Some extends object>(areLimits: boolean, settings: Some): Some {
  const entries = Object.entries(settings).filter(([name]) => LIMIT_SETTINGS.includes(name) === areLimits)
  return Object.fromEntries(entries) as Some
}

/** The network under these limits, in place of its own. */
export function withLimits(network: Network, { rules, settings }: Limits): Network {
  return {
    ...network,
    rules,
    settings: Object.assign(settingsThat(false, network.settings), settingsThat(true, settings)),
  }
}

export function withoutLimits(tables: NetworkTables): NetworkTables {
  return { ...tables, rules: [], settings: settingsThat(false, tables.settings) }
}

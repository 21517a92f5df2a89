/** Why each derived setting has its value. */
import { msg, type Message } from './message'
import { completeSettings, type RecordedSettings } from './settings'

const NAMES = ['period_hours', 'consignment_cost', 'tail_weeks', 'min_slack_min', 'country'] as const

export interface DerivedSetting {
  readonly name: (typeof NAMES)[number]
  readonly value: number | string
  readonly reason: Message
}

/** Those that are in force: one that has been given since is left out. */
export function describeDerived(recorded: RecordedSettings): DerivedSetting[] {
  const { derived = {} } = recorded
  const { consignment_cost, module_m3, parcel_m3, period_hours, currency } = completeSettings(recorded)
  // per parcel and day = per module and period ÷ parcels per module × periods per day
  const perParcelDay = Number((((consignment_cost * parcel_m3) / module_m3) * (24 / period_hours)).toPrecision(3))
  const reasons = {
    period_hours: msg(`assumed.period.${derived.period_from ?? 'usual-stay'}`, { hours: derived.stay_hours ?? 0 }),
    consignment_cost: msg('assumed.overflow-cost', { hours: period_hours, perParcelDay, currency }),
    tail_weeks: msg('assumed.tail'),
    min_slack_min: msg('assumed.slack'),
    country: msg('assumed.country'),
  }
  return NAMES.flatMap((name) => {
    const value = derived[name]
    return value === undefined || recorded[name] !== undefined ? [] : { name, value, reason: reasons[name] }
  })
}

/** As it is listed under `assumed`. */
export function derivedLine(setting: DerivedSetting): Message {
  return msg('assumed.derived', setting)
}

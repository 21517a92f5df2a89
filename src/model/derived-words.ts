/** Why each derived setting has its value. */
import type { Message } from './message'
import { formatNumber } from '../text/format'
import { counted } from './problems'
import { completeSettings, type DerivedSettings, type RecordedSettings } from './settings'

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
    period_hours: reasonForPeriod(derived),
    consignment_cost: `a module's worth of overflow for ${counted(period_hours, 'hour')}, at ${perParcelDay} ${currency} a parcel and day`,
    tail_weeks: 'time for a trip to the depot and back to repay',
    min_slack_min: 'so that couriers and riders always have some time for detours',
    country: 'where most hubs lie, for its public holidays',
  }
  return NAMES.flatMap((name) => {
    const value = derived[name]
    return value === undefined || recorded[name] !== undefined ? [] : { name, value, reason: reasons[name] }
  })
}

/** As it is listed under `assumed`. */
export function derivedLine({ name, value, reason }: DerivedSetting): string {
  return `${name}=${value}: ${reason}`
}

function reasonForPeriod({ period_from, stay_hours = 0 }: DerivedSettings): string {
  switch (period_from) {
    case 'dates':
      return 'the history has dates but no times of day'
    case 'stays':
      return `parcels in the history stay ${formatNumber(stay_hours, 1)} hours on average`
    case 'volumes':
      return 'the history gives the volume held in each such period'
    case 'given-per-period':
      return 'to suit the figures that are given for each period'
    case 'room':
      return "the history does not say when parcels left, and a day's parcels are far more than the hubs hold"
    case 'usual-stay':
    case undefined:
      return 'the history does not say when parcels left, so they are taken to stay a day'
  }
}

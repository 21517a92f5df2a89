/** Files count in m³, modules and periods. Screens count in parcels, hours and days. This converts between the two. */
import { z } from 'zod'
import { accepts } from './accepts'
import { msg } from './message'
import { GROUP_AND_UNIT, type SettingName, type Unit } from './setting-groups'
import { givenSettingsSchema, kinds, type Settings } from './settings'

export type Scale = Pick<Settings, 'module_m3' | 'parcel_m3' | 'period_hours'>

/** What a file's figure is multiplied by on a screen. Any other unit is the same in both. */
const FACTORS: Partial<Record<Unit, (scale: Scale) => number>> = {
  parcels: ({ parcel_m3 }) => 1 / parcel_m3,
  litres: () => 1000,
  percent: () => 100,
  'hours-of-stay': ({ period_hours }) => period_hours,
  // per parcel and day = per module and period ÷ parcels per module × periods per day
  'money-a-parcel-day': ({ module_m3, parcel_m3, period_hours }) => (parcel_m3 / module_m3) * (24 / period_hours),
}

export function isSettingName(name: string): name is SettingName {
  return Object.hasOwn(GROUP_AND_UNIT, name)
}

export function screenFactor(name: SettingName, scale: Scale): number {
  const [, unit] = GROUP_AND_UNIT[name]
  return (unit && FACTORS[unit]?.(scale)) ?? 1
}

/** A figure that was typed comes back as it was typed. Any other is rounded. */
export function toScreen(name: SettingName, stored: number, scale: Scale): number {
  const factor = screenFactor(name, scale)
  if (factor === 1) return stored
  const exact = Number((stored * factor).toPrecision(9))
  if (exact === Number(exact.toFixed(4))) return exact
  return Number(exact >= 1 ? exact.toFixed(2) : exact.toPrecision(3))
}

export function fromScreen(name: SettingName, shown: number, scale: Scale): number {
  const factor = screenFactor(name, scale)
  return factor === 1 ? shown : Number((shown / factor).toPrecision(12))
}

/** Checks a figure as a screen has it, and names what would be accepted in the screen's unit. */
export function screenSchema(name: SettingName, scale: Scale): z.ZodType {
  const [, unit] = GROUP_AND_UNIT[name]
  const stored = givenSettingsSchema.shape[name].unwrap()
  if (!unit || !FACTORS[unit]) return stored
  const range = (stored instanceof z.ZodRecord ? stored.valueType : stored) as z.ZodNumber
  const [least, most] = [range.minValue!, range.maxValue!].map((limit) => toScreen(name, limit, scale))
  if (unit === 'hours-of-stay') {
    const error = accepts(msg('setting.accepts-stay', { least, most }))
    return z.number(error).min(least, error).max(most, error).multipleOf(least, error)
  }
  const figure = kinds.numberFrom(unit === 'parcels' ? Math.ceil(least) : least, Math.floor(most))
  return stored instanceof z.ZodRecord ? z.record(z.string(), figure) : figure
}

/** The settings.json that goes with a forecast's scenarios, since a case with scenarios derives nothing. */
import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { isFileOf, settingsJson } from '../../model/case-format'
import { msg, someOf, type Message } from '../../model/message'
import { InputError } from '../../model/problems'
import {
  completeSettings,
  PAPER_HISTORY_SETTINGS,
  parseSettings,
  SETTING_NAMES,
  statedSettings,
  type GivenSettings,
  type RecordedSettings,
} from '../../model/settings'
import type { Shift } from '../../model/shifts'
import { readJson } from './json-files'

/** These shape the scenarios, and have no effect on a plan that is made from them. */
const FORECAST_ONLY: readonly string[] = ['scenario_count', 'dwell_periods', 'size_m3', 'country']

/** A case's demand shifts are applied to its scenarios as well as to a forecast. Only a `scale` would count twice. */
const isScale = ({ kind }: Shift): boolean => kind === 'scale'

/**
 * The file to write into `folder`, if any. Only what an earlier forecast left in a folder of its own is replaced. A
 * planner's settings keep every value, and gain those that a history would have derived.
 */
export async function settingsBeside(
  folder: string,
  used: RecordedSettings,
): Promise<{ files: Record<string, string>; warnings: Message[] }> {
  // A folder that cannot be read cannot be written either, and the writing explains why.
  const names = await readdir(folder).catch((): string[] => [])
  const name = names.find((other) => other.toLowerCase() === 'settings.json')
  const isCase = names.some((other) => isFileOf('hubs', other) || other.toLowerCase() === 'import.json')
  const stated = statedSettings(used)
  if (!isCase && (name === undefined || names.includes('forecast.json'))) {
    const demand_shifts = stated.demand_shifts?.filter((shift) => !isScale(shift))
    const warnings = stated.demand_shifts?.some(isScale) ? [msg('case-file.scale-left-out')] : []
    return { files: { [name ?? 'settings.json']: settingsJson({ ...stated, demand_shifts }) }, warnings }
  }

  const path = join(folder, name ?? 'settings.json')
  const own = name === undefined ? {} : parseSettings(await readJson(path), path)
  const added = Object.entries(stated).filter(
    ([setting]) => (setting in PAPER_HISTORY_SETTINGS || setting === 'country') && !(setting in own),
  )
  const merged: GivenSettings = { ...own, ...Object.fromEntries(added) }
  const [theirs, ours] = [completeSettings(merged), completeSettings(used)]
  if (theirs.period_hours !== ours.period_hours) {
    throw new InputError(msg('case-file.other-period', { path, theirs: theirs.period_hours, ours: ours.period_hours }))
  }
  const differing = SETTING_NAMES.filter(
    (setting) => !FORECAST_ONLY.includes(setting) && !isDeepStrictEqual(theirs[setting], ours[setting]),
  )
  const warnings: Message[] = []
  if (differing.length > 0) warnings.push(msg('case-file.keeps-own-settings', { path, settings: someOf(differing) }))
  if (own.demand_shifts?.some(isScale)) warnings.push(msg('case-file.scale-counts-twice', { path }))
  return { files: added.length > 0 ? { [name ?? 'settings.json']: settingsJson(merged) } : {}, warnings }
}

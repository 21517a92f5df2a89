/** The settings.json that goes with a forecast's scenarios, since a case with scenarios derives nothing. */
import type { Message } from '../../model/message'
import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { InputError, listSome } from '../../model/problems'
import {
  completeSettings,
  PAPER_HISTORY_SETTINGS,
  parseSettings,
  SETTING_NAMES,
  statedSettings,
} from '../../model/settings'
import type { GivenSettings, RecordedSettings } from '../../model/settings'
import type { Shift } from '../../model/shifts'
import { isFileOf } from './case-source'
import { readJson } from './json-files'
import { settingsJson } from '../../export/cases/write-case'

/** These shape the scenarios, and have no effect on a plan that is made from them. */
const FORECAST_ONLY: readonly string[] = ['scenario_count', 'dwell_periods', 'size_m3', 'country']

/** A case's shifts are made to its scenarios too. Of all kinds, only this one would then count twice. */
const isScale = ({ kind }: Shift): boolean => kind === 'scale'
const SCALED = 'The scenarios already allow for each "scale" in demand_shifts'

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
    const warnings = stated.demand_shifts?.some(isScale)
      ? [`${SCALED}, so the settings.json beside them has none.`]
      : []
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
    throw new InputError(
      `${path} sets period_hours to ${theirs.period_hours}, so it would misread scenarios made with ${ours.period_hours}. ` +
        'Change it there, or choose another folder for --out.',
    )
  }
  const differing = SETTING_NAMES.filter(
    (setting) => !FORECAST_ONLY.includes(setting) && !isDeepStrictEqual(theirs[setting], ours[setting]),
  )
  const warnings = [
    differing.length > 0 &&
      `${path} keeps its own ${listSome(differing)}. This forecast had other values: plan with --set to use those.`,
    own.demand_shifts?.some(isScale) &&
      `${SCALED}. Remove those from ${path} before planning from them, or they count twice.`,
  ]
  return {
    files: added.length > 0 ? { [name ?? 'settings.json']: settingsJson(merged) } : {},
    warnings: warnings.filter((warning) => typeof warning === 'string'),
  }
}

/** The settings of a case in one workbook: a row for each, with its name and then its value. */
import { dateOf, timeOf } from '../../model/calendar'
import { msg } from '../../model/message'
import { InputError, type Problem } from '../../model/problems'
import { parseSettings, type GivenSettings } from '../../model/settings'
import { fold, quoted, tidy, type SheetValue } from '../../model/sheet-text'
import type { Sheet } from '../sheets/sheet'
import { parseWrittenNumber } from '../values/numbers'
import { parseTime, parseTimeOfDay } from '../values/times'

export async function readSettingsSheet(sheet: Sheet): Promise<GivenSettings> {
  const settings: GivenSettings = {}
  const problems: Problem[] = []
  await sheet.scan(([first = '', value = ''], row) => {
    const name = fold(tidy(first)).replaceAll(' ', '_')
    if (tidy(value) === '' || name === 'setting') return
    const place = { file: sheet.file, sheet: sheet.name, row }
    if (Object.hasOwn(settings, name)) {
      const message = msg('case-file.repeated-setting', { name: quoted(name) })
      problems.push({ severity: 'error', ...place, message })
    }
    try {
      Object.assign(settings, parseSettings({ [name]: settingValue(name, value) }, sheet.file))
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      problems.push(...error.problems.map((problem) => ({ ...problem, ...place })))
    }
  })
  if (problems.length > 0) throw new InputError(problems)
  return settings
}

/** What cannot be read for certain stays text, for the schema to refuse. */
function settingValue(name: string, value: SheetValue): unknown {
  const text = tidy(value)
  if (name === 'currency' || (name === 'crew_days' && !text.startsWith('['))) return text
  if (name === 'no_removals_until') {
    const time = parseTime(text)
    const days = new Set([time?.dmy, time?.mdy].filter((day) => day !== undefined && !Number.isNaN(day)))
    return days.size === 1 && time?.form !== 'serial' ? dateOf([...days][0] as number) : text
  }
  if (name === 'crew_start' || name === 'crew_hours') {
    // A spreadsheet keeps a time as a fraction of a day, or as a time on its day zero.
    const isTime = name === 'crew_start' ? /^0\.\d+$|^\d{4}-/.test(text) : text.includes(':')
    const minutes = isTime ? parseTimeOfDay(value)?.minutes : undefined
    if (minutes !== undefined) return name === 'crew_start' ? timeOf(minutes).slice(11, 16) : minutes / 60
    if (name === 'crew_start') return text
  }
  if (typeof value === 'number') return value
  try {
    return JSON.parse(text)
  } catch {
    const number = parseWrittenNumber(text)
    return number?.unit === '' && Number.isNaN(number.point) ? number.comma : text
  }
}

/** A difference in the input, in the words that the other screens use. */
import type { InputDifference } from '../../model/compare/input-differences'
import type { Settings } from '../../model/settings'
import { SETTING_GROUPS, settingWords } from '../data/setting-words'
import { fieldLabel } from '../imports/words'
import { withPlainDates } from '../ui/format'

const OPTIONS = new Map<string, { label: string; unit?: string }>(
  Object.entries({
    from: { label: 'First week' },
    lookahead: { label: 'Look ahead', unit: 'weeks' },
    gap: { label: 'Gap asked for' },
    timeLimitSeconds: { label: 'Time limit', unit: 's' },
    mostMoved: { label: 'Most modules moved', unit: 'a week' },
    version: { label: 'Version of hubshift' },
  }),
)

export function inputWords(settings: Settings): (difference: InputDifference) => { about: string; texts: string[] } {
  const ofSettings = new Map(
    Object.entries(settingWords(settings)).map(([name, { group, label, unit }]) => {
      const whose = group === 'couriers' || group === 'riders' ? `${SETTING_GROUPS[group].title}: ` : ''
      // Either run may be in another currency than the network is now.
      return [name, { label: whose + label, unit: unit?.replace(settings.currency, '').trim() }]
    }),
  )
  return ({ topic, subject, field, values }) => {
    const known =
      field === undefined ? undefined : { settings: ofSettings, options: OPTIONS }[topic as string]?.get(field)
    const label = known?.label ?? (field && fieldLabel(field))
    const textOf = (value: string | null): string => {
      if (value === null) return '–'
      if (field === 'gap') return `${Number((100 * Number(value)).toPrecision(6))}%`
      return withPlainDates(known?.unit ? `${value} ${known.unit}` : value)
    }
    return { about: [subject, label].filter(Boolean).join(': '), texts: values.map(textOf) }
  }
}

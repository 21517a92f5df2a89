/** A difference in the input, in the words that the other screens use. */
import type { Settings } from '../../model/settings'
import { fieldLabel } from '../imports/words'
import { withPlainDates } from '../ui/format'
import { changeInWords, settingLabels } from '../what-ifs/change-words'
import type { InputDifference } from '../../model/comparison'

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
  const ofSettings = settingLabels(settings)
  return ({ topic, subject, field, values }) => {
    const known =
      field === undefined ? undefined : { settings: ofSettings, options: OPTIONS }[topic as string]?.get(field)
    const label = known?.label ?? (field && fieldLabel(field))
    const textOf = (value: string | null): string => {
      if (value === null) return '–'
      if (field === 'gap') return `${Number((100 * Number(value)).toPrecision(6))}%`
      if (topic === 'what-if') return changeInWords(value, settings)
      // Either run may be in another currency than the network is now.
      return withPlainDates(`${value} ${known?.unit?.replace(settings.currency, '').trim() ?? ''}`.trim())
    }
    return { about: [subject, label].filter(Boolean).join(': '), texts: values.map(textOf) }
  }
}

import type { Answer } from '../../api/contract'
import type { Choice } from '../ui'

const NAMES = new Intl.DisplayNames('en', { type: 'region' })
const NO_COUNTRY = 'No country'

/** First the blank, which follows the hubs; then no country; then all by name. None until they are known. */
export function countryChoices(known: Answer<'listCountries'> | undefined): Choice<string>[] {
  if (!known) return []
  const named = known.countries.map(({ code }) => ({ value: code, label: NAMES.of(code) ?? code }))
  return [
    { value: '', label: `${known.suggested ? NAMES.of(known.suggested) : NO_COUNTRY} (from the hubs)` },
    { value: 'none', label: NO_COUNTRY },
    ...named.sort((a, b) => a.label.localeCompare(b.label, 'en')),
  ]
}

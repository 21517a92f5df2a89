import type { ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { SelectField, toast, toastError } from '../ui'
import { countryChoices } from './country-choices'
import type { SettingWords } from './setting-words'

/** The setting `country`, and its region where holidays differ by region. A choice is saved at once. */
export function CountryField({ network, words }: { network: NetworkDetails; words: SettingWords }): ReactNode {
  const { networkId } = network
  const saved = network.given.settings.country
  const known = useAnswer('listCountries', { networkId }, { placeholderData: (last) => last }).data
  const code = saved === 'none' ? saved : (saved?.slice(0, 2) ?? '')
  const regions = known?.countries.find((one) => one.code === (code || known.suggested))?.regions ?? []
  const store = (country: string | undefined): Promise<null> =>
    call('updateSettings', { networkId, ...(country ? { set: { country } } : { reset: ['country'] }) })
  function save(country: string): void {
    const undo = { label: 'Undo', run: () => store(saved) }
    store(country).then(() => toast(`Saved “${words.label}”.`, { action: undo }), toastError)
  }

  return (
    <>
      <SelectField
        label={words.label}
        help={words.help}
        disabled={!known}
        value={code}
        options={countryChoices(known)}
        onChange={save}
      />
      {regions.length > 0 && (
        <SelectField
          label="And of the region"
          help="Some holidays are kept only there."
          value={saved?.includes('-') ? saved : code}
          options={[
            { value: code, label: 'None' },
            ...regions
              .map((region) => ({ value: region.code, label: region.name }))
              .sort((a, b) => a.label.localeCompare(b.label, 'en')),
          ]}
          onChange={save}
        />
      )}
    </>
  )
}

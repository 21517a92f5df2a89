import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { call } from '../api/client'
import { upload } from '../api/files'
import { useAnswer } from '../api/queries'
import { Button, Card, chooseFiles, EmptyState, FieldGrid, matchesSearch, SearchField, toast, toastError } from '../ui'
import { CountryField } from './country-field'
import { SettingField } from './setting-field'
import { SETTING_GROUPS, settingWords, type SettingName, type SettingWords } from './setting-words'

export function SettingsTab({ network }: { network: NetworkDetails }): ReactNode {
  const [search, setSearch] = useState('')
  const settings = Object.entries(settingWords(network.layout.settings)) as [SettingName, SettingWords][]
  const found = settings.filter(([name, { group, label, help }]) =>
    matchesSearch(search, name, label, help, SETTING_GROUPS[group].title),
  )
  return (
    <>
      <div className="row">
        <SearchField label="Find a setting" value={search} onChange={setSearch} />
        <span className="muted">
          A change is saved when you leave its field. Clear a field to get its default back.
        </span>
      </div>
      {Object.entries(SETTING_GROUPS).map(([key, { title, about }]) => {
        const fields = found.filter(([, { group }]) => group === key)
        return (
          fields.length > 0 && (
            <Card key={key} title={title} subtitle={about}>
              <FieldGrid>
                {fields.map(([name, words]) =>
                  name === 'country' ? (
                    <CountryField key={name} {...{ network, words }} />
                  ) : (
                    <SettingField key={name} {...{ network, name, words }} />
                  ),
                )}
              </FieldGrid>
            </Card>
          )
        )
      })}
      {matchesSearch(search, 'base map geojson') ? (
        <BaseMap networkId={network.networkId} />
      ) : (
        found.length === 0 && <EmptyState title="No setting matches your search" />
      )}
    </>
  )
}

function BaseMap({ networkId }: { networkId: number }): ReactNode {
  const baseMap = useAnswer('getBaseMap', { networkId }).data
  async function attach(): Promise<void> {
    const [file] = await chooseFiles({ accept: '.geojson,.json' })
    if (!file) return
    await call('setBaseMap', { networkId, upload: await upload(file) })
    toast(`Maps now show ${file.name}.`)
  }
  return (
    <Card title="Base map" subtitle="Streets, districts or a coastline to draw under the hubs, from a GeoJSON file.">
      <div className="row">
        {baseMap && <strong>{baseMap.name}</strong>}
        <Button onClick={() => void attach().catch(toastError)}>
          {baseMap ? 'Replace…' : 'Choose a GeoJSON file…'}
        </Button>
        {baseMap && (
          <Button onClick={() => void call('setBaseMap', { networkId, upload: null }).catch(toastError)}>Remove</Button>
        )}
      </div>
    </Card>
  )
}

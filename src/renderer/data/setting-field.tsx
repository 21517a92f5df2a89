import { useState, type KeyboardEvent, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { DEFAULT_SETTINGS, givenSettingsSchema, statedSettings, type GivenSettings } from '../../model/settings'
import { call } from '../api/client'
import { askFor, Field, NumberField, parseNumber, TextField, toast } from '../ui'
import type { SettingName, SettingWords } from './setting-words'

type Value = GivenSettings[SettingName]

const KINDS: Partial<Record<SettingName, 'text' | 'date' | 'lines'>> = {
  currency: 'text',
  no_removals_until: 'date',
  size_m3: 'lines',
  scenario_weights: 'lines',
}

function textOf(value: Value): string {
  if (typeof value !== 'object') return String(value ?? '')
  return Object.entries(value)
    .map(([name, figure]) => `${name} = ${figure}`)
    .join('\n')
}

function valueOf(name: SettingName, text: string): unknown {
  if (text.trim() === '') return undefined
  if (KINDS[name] === undefined) return parseNumber(text)
  if (KINDS[name] !== 'lines') return text.trim()
  const pairs = text
    .split('\n')
    .filter((line) => line.trim())
    .map((line) => /^(.+)[=\t](.*)$/.exec(line) ?? [line, line, ''])
  return Object.fromEntries(pairs.map(([, key, figure]) => [key.trim(), parseNumber(figure)]))
}

/** One setting. It is saved on Enter or on leaving the field, and a blank returns it to its default. */
export function SettingField(props: { network: NetworkDetails; name: SettingName; words: SettingWords }): ReactNode {
  const { network, name, words } = props
  const { label, unit, help, blank } = words
  const saved = network.given.settings[name]
  const [draft, setDraft] = useState<{ over: string; text: string; error?: string }>()
  if (draft && draft.over !== textOf(saved)) setDraft(undefined)
  const text = draft?.text ?? textOf(saved)
  const store = (value: Value): Promise<null> =>
    call('updateSettings', {
      networkId: network.networkId,
      ...(value === undefined ? { reset: [name] } : { set: { [name]: value } }),
    })

  async function save(): Promise<void> {
    if (!draft) return
    const { data, error } = givenSettingsSchema.shape[name].safeParse(valueOf(name, text))
    if (error) {
      const [{ message, path }] = error.issues
      return setDraft({
        ...draft,
        error: askFor(path.length > 0 ? `${message} for “${String(path[0])}”` : message, text),
      })
    }
    if (textOf(data) === draft.over) return setDraft(undefined)
    try {
      await store(data)
      toast(`Saved “${label}”.`, { action: { label: 'Undo', run: () => store(saved) } })
    } catch (failure) {
      setDraft({ ...draft, error: (failure as Error).message })
    }
  }

  const usual =
    name in DEFAULT_SETTINGS ? DEFAULT_SETTINGS[name as SettingName & keyof typeof DEFAULT_SETTINGS] : undefined
  const assumed = statedSettings({ derived: network.given.settings.derived })[name]
  const placeholder = assumed === undefined ? (blank ?? `${textOf(usual)} (default)`) : `${textOf(assumed)} (assumed)`
  const labelled = { label, help, error: draft?.error }
  const control = { value: text, placeholder, onBlur: () => void save() }
  const onChange = (typed: string): void => setDraft({ over: textOf(saved), text: typed })
  function onKeyDown({ key }: KeyboardEvent): void {
    if (key === 'Enter') void save()
    if (key === 'Escape') setDraft(undefined)
  }

  if (KINDS[name] === 'lines') {
    return (
      <Field {...labelled}>
        {(described) => (
          <div className="control">
            <textarea
              {...described}
              {...control}
              rows={2}
              spellCheck={false}
              onChange={(event) => onChange(event.target.value)}
            />
          </div>
        )}
      </Field>
    )
  }
  const field = { ...labelled, ...control, unit, onChange, onKeyDown }
  return KINDS[name] ? <TextField {...field} type={KINDS[name]} /> : <NumberField {...field} />
}

import { useState, type ReactNode } from 'react'
import type { Preferences, Session } from '../../api/session'
import { useAnswer } from '../api/queries'
import { ActionDialog, Notice, SelectField, TextField } from '../ui'
import { setPreferences } from './preferences'

const THEMES = [
  { value: 'system', label: 'Follow this computer' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
] as const

export const PAPERS = [
  { value: 'A4', label: 'A4' },
  { value: 'Letter', label: 'Letter' },
] as const

export function PreferencesDialog({ session, onClose }: { session: Session; onClose: () => void }): ReactNode {
  const [{ plannerName, theme, paper }, setDraft] = useState(session.preferences)
  const change = (changes: Partial<Preferences>): void => setDraft((draft) => ({ ...draft, ...changes }))
  const engine = useAnswer('checkEngine', session.engine === 'native' ? {} : null).data
  return (
    <ActionDialog
      title="Preferences"
      action="Save"
      onAction={() => setPreferences({ plannerName, theme, paper })}
      onClose={onClose}
    >
      <TextField
        label="Your name"
        help="Printed on the work orders that you approve, and recorded with rules, events, edits and changes of stock."
        maxLength={200}
        value={plannerName}
        onChange={(value) => change({ plannerName: value })}
      />
      <SelectField label="Appearance" options={THEMES} value={theme} onChange={(value) => change({ theme: value })} />
      <SelectField label="Paper" options={PAPERS} value={paper} onChange={(value) => change({ paper: value })} />
      {engine?.name === 'wasm' && (
        <Notice tone="warning" title="Plans are as good, but take longer.">
          {engine.whyNotNative}
        </Notice>
      )}
      <p className="muted small">
        hubshift {session.version}, with the{' '}
        {(engine?.name ?? session.engine) === 'native' ? 'native' : 'slower WebAssembly'} solver. Your work is saved as
        you go, in {session.workspace.location}
      </p>
    </ActionDialog>
  )
}

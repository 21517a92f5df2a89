import { useState, type ReactNode } from 'react'
import { signedToday, type Signature } from '../../model/signature'
import { useAnswer } from '../api/queries'
import { t, TextField } from '../ui'
import { setPreferences } from './preferences'

interface SignatureForm {
  /** The name and the note, side by side. */
  readonly fields: ReactNode
  /** For a form that asks for the note in its own words. */
  readonly nameField: ReactNode
  /** Remembers the name for next time, and dates the signature today. */
  readonly sign: () => Promise<Signature>
}

/** The fields with which a planner signs a decision. The name starts as the one that was used last. */
export function useSignature(options: { note?: string; nameLabel?: string; example?: string } = {}): SignatureForm {
  const remembered = useAnswer('getSession', {}).data?.preferences.plannerName ?? ''
  const [typed, setTyped] = useState<string>()
  const [note, setNote] = useState(options.note ?? '')
  const by = typed ?? remembered

  async function sign(): Promise<Signature> {
    if (by.trim() !== remembered) await setPreferences({ plannerName: by })
    return signedToday(by, note)
  }

  const nameField = (
    <TextField label={options.nameLabel ?? t('ui.your-name')} maxLength={200} value={by} onChange={setTyped} />
  )
  const placeholder = options.example && t('ui.such-as', { example: options.example })
  const fields = (
    <div className="field-pair">
      {nameField}
      <TextField
        label={t('ui.note-optional')}
        maxLength={2000}
        placeholder={placeholder}
        value={note}
        onChange={setNote}
      />
    </div>
  )
  return { fields, nameField, sign }
}

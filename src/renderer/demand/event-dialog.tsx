import { Trash2 } from 'lucide-react'
import { useMemo, useState, type ReactNode } from 'react'
import type { Layout } from '../../api/networks'
import { isIsoDate, localToday } from '../../model/calendar'
import type { EventRow } from '../../model/tables'
import { useAnswer } from '../api/queries'
import {
  ActionDialog,
  Button,
  FieldGrid,
  NumberField,
  parseNumber,
  Segmented,
  SelectField,
  TextField,
  toastError,
  type Choice,
} from '../ui'

interface EventDialogProps {
  readonly layout: Layout
  readonly event: Pick<EventRow, 'from' | 'to'> & Partial<EventRow>
  readonly onSave: (event: EventRow) => Promise<void>
  /** A new event has none. */
  readonly onDelete?: () => Promise<void>
  readonly onClose: () => void
}

const EFFECTS = [
  { value: 'more', label: 'More parcels' },
  { value: 'fewer', label: 'Fewer parcels' },
  { value: 'closed', label: 'Closed' },
] as const

interface Draft {
  readonly note: string
  readonly from: string
  readonly to: string
  /** `all`, `cell:ID` or `hub:ID`. */
  readonly place: string
  readonly effect: (typeof EFFECTS)[number]['value']
  readonly percent: string
}

function draftOf({ note = '', from, to, hub_id, cell, factor }: EventDialogProps['event']): Draft {
  const place = hub_id === undefined ? (cell === undefined ? 'all' : `cell:${cell}`) : `hub:${hub_id}`
  if (!factor) return { note, from, to, place, effect: factor === 0 ? 'closed' : 'more', percent: '' }
  const percent = `${Number((100 * Math.abs(factor - 1)).toFixed(6))}`
  return { note, from, to, place, effect: factor < 1 ? 'fewer' : 'more', percent }
}

function errorsIn({ from, to, effect, percent }: Draft): Partial<Record<keyof Draft, string>> {
  const most = effect === 'more' ? 9900 : 100
  const change = parseNumber(percent) ?? NaN
  return {
    ...(!isIsoDate(from) && { from: 'Enter the first day.' }),
    ...(!isIsoDate(to) ? { to: 'Enter the last day.' } : to < from && { to: 'Enter the first day or a later one.' }),
    ...(effect !== 'closed' && !(change >= 0 && change <= most) && { percent: `Enter a number from 0 to ${most}.` }),
  }
}

function eventOf({ note, from, to, place, effect, percent }: Draft): EventRow {
  const factor = effect === 'closed' ? 0 : (100 + (effect === 'more' ? 1 : -1) * parseNumber(percent)!) / 100
  const idAfter = (kind: string): string | undefined => (place.startsWith(kind) ? place.slice(kind.length) : undefined)
  return { from, to, factor, hub_id: idAfter('hub:'), cell: idAfter('cell:'), note: note.trim() || undefined }
}

function placesIn({ hubs, cells }: Layout): Choice<string>[] {
  const sorted = (choices: Choice<string>[]): Choice<string>[] => choices.sort((a, b) => a.label.localeCompare(b.label))
  return [
    { value: 'all', label: 'All hubs' },
    ...sorted(cells.map(({ id }) => ({ value: `cell:${id}`, label: `Cell ${id}` }))),
    ...sorted(hubs.map(({ id, name }) => ({ value: `hub:${id}`, label: name === id ? id : `${name} (${id})` }))),
  ]
}

export function EventDialog({ layout, event, onSave, onDelete, onClose }: EventDialogProps): ReactNode {
  const by = useAnswer('getSession', {}).data?.preferences.plannerName || undefined
  const places = useMemo(() => placesIn(layout), [layout])
  const [draft, setDraft] = useState(draftOf(event))
  const [isTried, setTried] = useState(false)
  const errors = errorsIn(draft)
  const field = <Name extends keyof Draft>(
    name: Name,
  ): { value: Draft[Name]; error?: string; onChange: (value: Draft[Name]) => void } => ({
    value: draft[name],
    error: isTried ? errors[name] : undefined,
    onChange: (value) => setDraft({ ...draft, [name]: value }),
  })

  async function save(): Promise<void | false> {
    setTried(true)
    return Object.keys(errors).length === 0 && onSave({ ...eventOf(draft), by, date: localToday() })
  }

  const remove = onDelete && (
    <Button variant="quiet" icon={Trash2} onClick={() => void onDelete().then(onClose, toastError)}>
      Delete event
    </Button>
  )
  return (
    <ActionDialog
      title={onDelete ? 'Change this event' : 'Add an event'}
      action="Save event"
      onAction={save}
      onClose={onClose}
      aside={remove}
    >
      <TextField {...field('note')} label="What is happening" placeholder="Such as Spring sale" maxLength={500} />
      <FieldGrid>
        <TextField
          {...field('from')}
          label="First day"
          type="date"
          onChange={(from) => setDraft({ ...draft, from, to: draft.to === draft.from ? from : draft.to })}
        />
        <TextField {...field('to')} label="Last day" type="date" />
      </FieldGrid>
      <SelectField {...field('place')} label="Where" options={places} />
      <Segmented {...field('effect')} label="Effect" options={EFFECTS} />
      {draft.effect === 'closed' ? (
        <p className="muted">No parcels are expected on these days. To close a hub for good, use Data.</p>
      ) : (
        <FieldGrid>
          <NumberField {...field('percent')} label={`How many ${draft.effect}`} unit={`% ${draft.effect} than usual`} />
        </FieldGrid>
      )}
    </ActionDialog>
  )
}

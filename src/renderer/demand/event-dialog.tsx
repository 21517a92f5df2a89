import { Trash2 } from 'lucide-react'
import { useMemo, useState, type ReactNode } from 'react'
import { z } from 'zod'
import type { Layout } from '../../api/networks'
import { kinds } from '../../model/settings'
import { describeSignature } from '../../model/signature'
import { eventRowSchema, type EventRow } from '../../model/tables'
import { useSignature } from '../shell/signature'
import { ActionDialog, Button, FieldGrid, Segmented, toastError, useForm, type Choice, type FieldSpec } from '../ui'

interface EventDialogProps {
  readonly layout: Layout
  readonly event: Pick<EventRow, 'from'> & Partial<EventRow>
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

type Effect = (typeof EFFECTS)[number]['value']

const FIELDS = {
  note: { label: 'What is happening', placeholder: 'Such as Spring sale' },
  from: { label: 'First day', kind: 'date' },
  to: { label: 'Last day', kind: 'date', help: 'Leave it blank for one day.' },
  place: { label: 'Where' },
  percent: { label: 'By how much', unit: '%' },
} satisfies Record<string, FieldSpec>

const FACTORS = {
  more: kinds.numberFrom(0, 9900).transform((percent) => (100 + percent) / 100),
  fewer: kinds.numberFrom(0, 100).transform((percent) => (100 - percent) / 100),
  closed: z.unknown().transform(() => 0),
}

function schemaFor(effect: Effect): z.ZodType<Omit<EventRow, 'hub_id' | 'cell'>> {
  return z
    .object({ note: eventRowSchema.shape.note, from: kinds.date, to: kinds.date.optional(), percent: FACTORS[effect] })
    .refine(({ from, to = from }) => from <= to, { path: ['to'], error: 'the first day or a later one' })
    .transform(({ note, from, to = from, percent: factor }) => ({ note, from, to, factor }))
}

const placeKey = ({ hub_id, cell }: Partial<EventRow>): string => JSON.stringify({ hub_id, cell })

function placesIn({ hubs, cells }: Layout): Choice<string>[] {
  const sorted = (choices: Choice<string>[]): Choice<string>[] => choices.sort((a, b) => a.label.localeCompare(b.label))
  return [
    { value: placeKey({}), label: 'All hubs' },
    ...sorted(cells.map(({ id }) => ({ value: placeKey({ cell: id }), label: `Cell ${id}` }))),
    ...sorted(
      hubs.map(({ id, name }) => ({ value: placeKey({ hub_id: id }), label: name === id ? id : `${name} (${id})` })),
    ),
  ]
}

export function EventDialog({ layout, event, onSave, onDelete, onClose }: EventDialogProps): ReactNode {
  const { note, from, to, hub_id, factor } = event
  const signature = useSignature()
  const places = useMemo(() => placesIn(layout), [layout])
  const [effect, setEffect] = useState<Effect>(factor === 0 ? 'closed' : (factor ?? 1) < 1 ? 'fewer' : 'more')
  const { field, texts, check } = useForm(FIELDS, {
    note,
    from,
    to,
    place: placeKey(hub_id === undefined ? event : { hub_id }),
    percent: factor ? Number((100 * Math.abs(factor - 1)).toFixed(6)) : null,
  })

  async function save(): Promise<void | false> {
    const checked = check(schemaFor(effect))
    const place = JSON.parse(texts.place) as Pick<EventRow, 'hub_id' | 'cell'>
    return checked !== null && onSave({ ...(await signature.sign()), ...checked, ...place })
  }

  const setBy = describeSignature({ by: event.by, date: event.date })
  const remove = onDelete && (
    <Button variant="quiet" icon={Trash2} onClick={() => void onDelete().then(onClose, toastError)}>
      Delete event
    </Button>
  )
  return (
    <ActionDialog
      title={onDelete ? 'Change this event' : 'Add an event'}
      description={setBy && `Last set: ${setBy}`}
      action="Save event"
      onAction={save}
      onClose={onClose}
      aside={remove}
    >
      {field('note')}
      <FieldGrid>
        {field('from')}
        {field('to')}
      </FieldGrid>
      {field('place', { options: places })}
      <Segmented label="Effect" options={EFFECTS} value={effect} onChange={setEffect} />
      {effect === 'closed' ? (
        <p className="muted">No parcels are expected on these days. To close a hub for good, use Data.</p>
      ) : (
        <FieldGrid>{field('percent', { unit: `% ${effect} than usual` })}</FieldGrid>
      )}
      <FieldGrid>{signature.nameField}</FieldGrid>
    </ActionDialog>
  )
}

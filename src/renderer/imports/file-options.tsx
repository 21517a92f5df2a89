import { useState, type ComponentProps, type ReactNode } from 'react'
import type { ImportPreview } from '../../api/imports'
import { FILE_SHAPES, type Mapping, type TableName } from '../../model/import-mapping'
import { Button, Disclosure, SelectField, TextField } from '../ui'
import type { FileReading } from './use-file-preview'
import { SHAPE_LABELS, TABLE_LABELS } from './words'

interface Props {
  readonly reading: FileReading
  readonly preview: ImportPreview
}

const TABLES = Object.entries(TABLE_LABELS).map(([value, label]) => ({ value: value as TableName, label }))
const SHAPES = FILE_SHAPES.map((value) => ({ value, label: SHAPE_LABELS[value] }))

/** What kind of file this is. Each of these changes which columns there are. */
export function FileIdentity({ reading, preview, canChooseTable }: Props & { canChooseTable?: boolean }): ReactNode {
  const { table, shape, sheets, mapping } = preview
  const { sheet, encoding } = mapping
  return (
    <div className="paired-fields">
      {canChooseTable && (
        <SelectField
          label="The file holds"
          options={TABLES}
          value={table}
          onChange={(chosen) => reading.startOver({ table: chosen, mapping: { sheet, encoding } })}
        />
      )}
      {sheets.length > 1 && (
        <SelectField
          label="Sheet"
          options={sheets.map((name) => ({ value: name, label: name }))}
          value={sheet ?? sheets[0]}
          onChange={(chosen) => reading.startOver({ mapping: { sheet: chosen } })}
        />
      )}
      {shape && (
        <SelectField
          label="Layout"
          options={SHAPES}
          value={shape}
          onChange={(chosen) => reading.startOver({ table, mapping: { sheet, encoding, shape: chosen } })}
        />
      )}
    </div>
  )
}

const CHOICES = {
  date_order: { label: 'Dates', options: { dmy: 'Day first: 31/12', mdy: 'Month first: 12/31' } },
  decimal: { label: 'Numbers', options: { point: 'Decimal point: 1.5', comma: 'Decimal comma: 1,5' } },
  percent: { label: 'Percentages', options: { share: '20% is × 0.2', change: '20% is × 1.2' } },
  axis_order: { label: 'Both coordinates', options: { latlon: 'Latitude first', lonlat: 'Longitude first' } },
}

export const TYPED_OPTIONS = {
  crs: { label: 'Coordinate system', placeholder: 'e.g. EPSG:25832' },
  time_zone: { label: 'Your time zone', placeholder: 'e.g. Europe/Paris' },
  encoding: { label: 'Text encoding', placeholder: 'e.g. windows-1252' },
}

/** Conventions that are nearly always guessed right. */
export function FileOptions({ reading, preview }: Props): ReactNode {
  const { mapping, sheets, fields } = preview
  const has = (name: string): boolean => fields.some(({ field }) => field === name)
  const choice = (option: keyof typeof CHOICES): ReactNode => (
    <SelectField
      label={CHOICES[option].label}
      options={[
        ...(mapping[option] ? [] : [{ value: '', label: 'Automatic' }]),
        ...Object.entries(CHOICES[option].options).map(([value, label]) => ({ value, label })),
      ]}
      value={mapping[option] ?? ''}
      onChange={(value) => reading.answer({ [option]: value })}
    />
  )
  const typed = (option: keyof typeof TYPED_OPTIONS): ReactNode => (
    <TypedOption option={option} value={mapping[option]} onAnswer={reading.answer} />
  )
  return (
    <Disclosure summary="Dates, numbers and text">
      <div className="paired-fields">
        {choice('date_order')}
        {choice('decimal')}
        {has('factor') && sheets.length > 0 && choice('percent')}
        {has('position') && choice('axis_order')}
        {has('lat') ? typed('crs') : typed('time_zone')}
        {sheets.length === 0 && typed('encoding')}
      </div>
    </Disclosure>
  )
}

/** For a question that stops the import. The button gives the field somewhere to be left for. */
export function TypedAnswer(props: ComponentProps<typeof TypedOption>): ReactNode {
  return (
    <>
      <TypedOption {...props} />
      <Button>Apply</Button>
      {props.option === 'crs' && <p>Whoever made the file will know its EPSG code.</p>}
    </>
  )
}

/** It takes effect on Enter or on leaving the field, as each answer reads the file again. */
function TypedOption(props: {
  option: keyof typeof TYPED_OPTIONS
  value?: string
  onAnswer: (answer: Mapping) => void
}): ReactNode {
  const { option, value = '', onAnswer } = props
  const [draft, setDraft] = useState<string | null>(null)
  function send(): void {
    if (draft?.trim() && draft !== value) onAnswer({ [option]: draft.trim() })
    setDraft(null)
  }
  return (
    <TextField
      {...TYPED_OPTIONS[option]}
      value={draft ?? value}
      onChange={setDraft}
      onBlur={send}
      onKeyDown={(event) => {
        if (event.key !== 'Enter') return
        event.preventDefault()
        send()
      }}
    />
  )
}

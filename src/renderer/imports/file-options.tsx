import { useState, type ComponentProps, type ReactNode } from 'react'
import type { ImportPreview } from '../../api/imports'
import { ALL_SHEETS } from '../../model/case-format'
import type { Mapping, TableName } from '../../model/import-mapping'
import { Button, Disclosure, SelectField, t, TextField } from '../ui'
import { CHOICES, SHAPES } from './options'
import type { FileReading } from './use-file-preview'
import { TABLE_LABELS } from './words'

interface Props {
  readonly reading: FileReading
  readonly preview: ImportPreview
}

const TABLES = Object.entries(TABLE_LABELS).map(([value, label]) => ({ value: value as TableName, label }))

/** What kind of file this is. Each of these changes which columns there are. */
export function FileIdentity({ reading, preview, canChooseTable }: Props & { canChooseTable?: boolean }): ReactNode {
  const { table, shape, sheets, mapping } = preview
  const { sheet, encoding } = mapping
  return (
    <div className="paired-fields">
      {canChooseTable && (
        <SelectField
          label={t('import-review.file-holds')}
          options={TABLES}
          value={table}
          onChange={(chosen) => reading.startOver({ table: chosen, mapping: { sheet, encoding } })}
        />
      )}
      {sheets.length > 1 && (
        <SelectField
          label={t('import-review.sheet')}
          options={[
            ...sheets.map((name) => ({ value: name, label: name })),
            { value: ALL_SHEETS, label: t('import-review.all-sheets') },
          ]}
          value={sheet ?? sheets[0]}
          onChange={(chosen) => reading.startOver({ mapping: { sheet: chosen } })}
        />
      )}
      {shape && (
        <SelectField
          label={t('import-review.layout')}
          options={SHAPES}
          value={shape}
          onChange={(chosen) => reading.startOver({ table, mapping: { sheet, encoding, shape: chosen } })}
        />
      )}
    </div>
  )
}

/** Options that are answered by typing. */
export const TYPED_OPTIONS = ['crs', 'time_zone', 'encoding', 'year'] as const
type TypedName = (typeof TYPED_OPTIONS)[number]

/** Conventions that are nearly always guessed right. */
export function FileOptions({ reading, preview }: Props): ReactNode {
  const { mapping, sheets, fields, shape } = preview
  const isCounts = shape === 'counts' || shape === 'wide'
  const has = (name: string): boolean => fields.some(({ field }) => field === name)
  const choice = (option: keyof typeof CHOICES): ReactNode => (
    <SelectField
      label={CHOICES[option].label}
      options={[
        ...(mapping[option] ? [] : [{ value: '', label: t('import-review.automatic') }]),
        ...CHOICES[option].options,
      ]}
      value={mapping[option] ?? ''}
      onChange={(value) => reading.answer({ [option]: value })}
    />
  )
  const typed = (option: TypedName): ReactNode => (
    <TypedOption option={option} value={mapping[option]?.toString()} onAnswer={reading.answer} />
  )
  return (
    <Disclosure summary={t('import-review.conventions')}>
      <div className="paired-fields">
        {choice('date_order')}
        {choice('decimal')}
        {mapping.year !== undefined && typed('year')}
        {mapping.clock && choice('clock')}
        {isCounts && choice('hour_is')}
        {isCounts && choice('counts')}
        {mapping.totals && choice('totals')}
        {mapping.length_unit && choice('length_unit')}
        {mapping.repeats && choice('repeats')}
        {mapping.hidden_rows && choice('hidden_rows')}
        {has('factor') && sheets.length > 0 && choice('percent')}
        {has('position') && choice('axis_order')}
        {has('lat') ? typed('crs') : typed('time_zone')}
        {sheets.length === 0 && typed('encoding')}
      </div>
    </Disclosure>
  )
}

/**
 * For a question that stops the import. The button needs no handler: clicking it blurs the field, which sends the
 * answer.
 */
export function TypedAnswer(props: ComponentProps<typeof TypedOption>): ReactNode {
  return (
    <>
      <TypedOption {...props} />
      <Button>{t('import-review.apply')}</Button>
      {props.option === 'crs' && <p>{t('import-review.ask-for-crs')}</p>}
    </>
  )
}

/** It takes effect on Enter or on leaving the field, as each answer reads the file again. */
function TypedOption(props: { option: TypedName; value?: string; onAnswer: (answer: Mapping) => void }): ReactNode {
  const { option, value = '', onAnswer } = props
  const [draft, setDraft] = useState<string | null>(null)
  function send(): void {
    if (draft?.trim() && draft !== value) onAnswer({ [option]: option === 'year' ? Number(draft) : draft.trim() })
    setDraft(null)
  }
  return (
    <TextField
      label={option === 'year' ? t('option.year') : t(`mapping.${option}.label`)}
      placeholder={option === 'year' ? t('option.year-placeholder') : t(`mapping.${option}.placeholder`)}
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

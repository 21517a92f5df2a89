import { useId, useState, type ReactNode } from 'react'
import type { ExportView } from '../../api/imports'
import type { IsoDate } from '../../model/calendar'
import { ActionDialog, actionsColumn, Badge, Button, Checkbox, t, Table, TextField, type Column } from '../ui'

export interface Correction {
  readonly source: string
  readonly coversFrom?: IsoDate
  readonly coversTo?: IsoDate
}

type Row = ExportView & { readonly file?: string }
type OnCorrect = (view: Row, correction: Correction, renamesSource: boolean) => Promise<unknown>

/** Each export's source and the days that it covers, open to correction. Stored ones name their `file`. */
export function ExportTable(props: {
  exports: readonly Row[]
  knownSources: readonly string[]
  isStored?: boolean
  onCorrect: OnCorrect
}): ReactNode {
  const { exports, knownSources, isStored, onCorrect } = props
  const [open, setOpen] = useState<Row>()
  const covers = ({ from, to, coversFrom, coversTo, isRefusals }: Row): ReactNode => (
    <>
      {from && to && from <= to ? t('exports.days', { from, to }) : t('exports.no-whole-day')}{' '}
      {(coversFrom ?? coversTo) && <Badge>{t('exports.stated')}</Badge>}{' '}
      {isRefusals && <Badge>{t('exports.refusals')}</Badge>}
    </>
  )
  const columns: Column<Row>[] = [
    ...(isStored ? [{ heading: t('data.files.file'), value: ({ file }: Row) => file }] : []),
    { heading: t('exports.source'), width: 150, value: ({ source }) => source || t('exports.unnamed') },
    { heading: t('exports.covers'), value: ({ to }) => to, render: covers },
    { heading: t('exports.records'), isNumeric: true, width: 100, value: ({ records }) => records },
    actionsColumn(
      (row) => (
        <Button
          size="small"
          aria-label={t('exports.correct-named', {
            name: [row.file, row.source].filter(Boolean).join(', ') || t('exports.this'),
          })}
          onClick={() => setOpen(row)}
        >
          {t('exports.correct')}
        </Button>
      ),
      108,
    ),
  ]
  const alike = isStored && open ? exports.filter(({ source }) => source === open.source).length - 1 : 0
  return (
    <>
      <Table
        label={t('exports.title')}
        {...{ columns }}
        rows={exports}
        rowKey={(_, index) => index}
        maxHeight={isStored ? undefined : 170}
        empty={t('exports.none')}
      />
      {open && (
        <ExportDialog
          view={open}
          {...{ knownSources, alike, isStored, onCorrect }}
          onClose={() => setOpen(undefined)}
        />
      )}
    </>
  )
}

/** A name to type, with the known ones on offer. */
export function SourceField(props: {
  label: string
  help?: string
  known: readonly string[]
  value: string
  onChange: (value: string) => void
  onEnter?: () => void
}): ReactNode {
  const { known, onEnter, ...field } = props
  const list = useId()
  return (
    <>
      <TextField
        {...field}
        list={list}
        maxLength={200}
        placeholder={t('exports.source-placeholder')}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || !onEnter) return
          event.preventDefault()
          onEnter()
        }}
      />
      <datalist id={list}>
        {known.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </>
  )
}

function ExportDialog(props: {
  view: Row
  knownSources: readonly string[]
  /** How many other exports have its source. */
  alike: number
  isStored?: boolean
  onCorrect: OnCorrect
  onClose: () => void
}): ReactNode {
  const { view, knownSources, alike, isStored, onCorrect, onClose } = props
  const [source, setSource] = useState(view.source)
  const [from, setFrom] = useState(view.from ?? '')
  const [to, setTo] = useState(view.to ?? '')
  // Naming only one of the unnamed exports would make it add to the others.
  const [renamesSource, setRenamesSource] = useState(view.source === '')
  const stated = (day: string, shown: IsoDate | null, before: IsoDate | null): IsoDate | undefined =>
    (day === shown ? before : day) || undefined
  const correction = {
    source: source.trim(),
    coversFrom: stated(from, view.from, view.coversFrom),
    coversTo: stated(to, view.to, view.coversTo),
  }
  return (
    <ActionDialog
      title={t('exports.correct-named', { name: view.file ?? t('exports.this') })}
      description={isStored ? t('exports.correct-about') : undefined}
      action={t('exports.save')}
      onAction={() => onCorrect(view, correction, alike > 0 && renamesSource)}
      onClose={onClose}
    >
      <SourceField
        label={t('exports.source')}
        help={t('exports.source-help')}
        known={knownSources}
        value={source}
        onChange={setSource}
      />
      {alike > 0 && correction.source !== view.source && (
        <Checkbox
          label={t('exports.rename-all', { count: alike, isNamed: view.source !== '', source: view.source })}
          checked={renamesSource}
          onChange={setRenamesSource}
        />
      )}
      <TextField type="date" max="9999-12-31" label={t('exports.first-day')} value={from} onChange={setFrom} />
      <TextField
        type="date"
        max="9999-12-31"
        label={t('exports.last-day')}
        help={t('exports.days-help')}
        value={to}
        onChange={setTo}
      />
    </ActionDialog>
  )
}

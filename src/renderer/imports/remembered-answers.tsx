import { useState, type ReactNode } from 'react'
import type { RememberedAnswer, RememberedAnswers } from '../../api/imports'
import type { NetworkDetails } from '../../api/networks'
import { ALL_SHEETS } from '../../model/case-format'
import { someOf } from '../../model/message'
import { fold } from '../../model/sheet-text'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { siteChoices } from '../data/site-choices'
import {
  ActionDialog,
  actionsColumn,
  Badge,
  Button,
  EmptyState,
  Loaded,
  say,
  SelectField,
  t,
  Table,
  TextField,
  toast,
  type Choice,
} from '../ui'
import { TYPED_OPTIONS } from './file-options'
import { CHOICES, COLUMN_CHOICES, MEANINGS, ROW_CHOICES, SHAPES } from './options'
import { fieldLabel, TABLE_LABELS } from './words'

/** An answer, with what it is about and, unless it is typed, what else it could be. */
interface Shown extends RememberedAnswer {
  readonly label: string
  readonly options?: readonly Choice<string>[]
}

function describe(
  { option, word, value }: RememberedAnswer,
  kind: RememberedAnswers,
  hubs: readonly Choice<string>[],
): Pick<Shown, 'label' | 'options'> {
  const about = { word: word ?? '' }
  switch (option) {
    case 'aliases':
      return { label: t('remembered.hub-called', about), options: hubs }
    case 'directions':
      return { label: t('remembered.word', about), options: MEANINGS }
    case 'columns':
      return { label: t('column-use.column', about), options: COLUMN_CHOICES }
    case 'rows':
      return { label: t('column-use.rows', about), options: ROW_CHOICES }
    case 'sizes':
      return { label: t('remembered.size', about) }
    case 'map': {
      const none = { value: '', label: t('import-review.not-in-file') }
      const headings = kind.headings.map((heading) => (heading === fold(String(value)) ? String(value) : heading))
      const options = [none, ...[...new Set(headings)].filter(Boolean).map((text) => ({ value: text, label: text }))]
      return { label: t('remembered.column', { field: fieldLabel(about.word) }), options }
    }
    case 'shape':
      return { label: t('import-review.layout'), options: SHAPES }
    case 'sheet':
      return { label: t('import-review.sheet') }
    case 'source':
      return { label: t('exports.source') }
  }
  if (Object.hasOwn(CHOICES, option)) return CHOICES[option as keyof typeof CHOICES]
  const typed = TYPED_OPTIONS.find((name) => name === option)
  return { label: typed && typed !== 'year' ? t(`mapping.${typed}.label`) : fieldLabel(option) }
}

/** The answers that later files are read with, for one kind of file at a time. */
export function RememberedAnswersList({ network }: { network: NetworkDetails }): ReactNode {
  const answers = useAnswer('listAnswers', { networkId: network.networkId })
  return (
    <Loaded query={answers}>
      {(kinds) =>
        kinds.length > 0 ? (
          <AnswersByKind {...{ network, kinds }} />
        ) : (
          <EmptyState title={t('remembered.none')}>{t('remembered.none-about')}</EmptyState>
        )
      }
    </Loaded>
  )
}

function AnswersByKind({
  network,
  kinds,
}: {
  network: NetworkDetails
  kinds: readonly RememberedAnswers[]
}): ReactNode {
  const { networkId } = network
  const [chosen, setChosen] = useState<string>()
  const [changing, setChanging] = useState<Shown>()
  const [isForgetting, setForgetting] = useState(false)
  const kind = kinds.find((each) => each.kind === chosen) ?? kinds[0]
  const { sources } = kind
  const hubs = siteChoices(network.layout.hubs)
  const source = { option: 'source', word: null, value: sources.length === 1 ? sources[0] : null, isOverruled: false }
  // The columns come last, as they are many and seldom wrong.
  const rows = [...(sources.some(Boolean) ? [source] : []), ...kind.answers]
    .toSorted((a, b) => Number(a.option === 'map') - Number(b.option === 'map'))
    .map((answer): Shown => ({ ...answer, ...describe(answer, kind, hubs) }))
  function valueOf({ option, value, options }: Shown): string {
    if (option === 'source' && value === null)
      return t('remembered.several-sources', { sources: someOf(sources.map((name) => name || t('exports.unnamed'))) })
    if (option === 'sheet' && value === ALL_SHEETS) return t('import-review.all-sheets')
    return options?.find((each) => each.value === (value ?? ''))?.label ?? String(value)
  }
  const labelOf = ({ table, file, headings }: RememberedAnswers): string =>
    file === null
      ? t('remembered.headed', { table: TABLE_LABELS[table], headings: say(someOf(headings, 4)) })
      : t('remembered.like', { table: TABLE_LABELS[table], file })
  const place = { networkId, kind: kind.kind }
  return (
    <>
      <div className="row">
        <SelectField
          label={t('remembered.for')}
          labelPlace="inline"
          options={kinds.map((each) => ({ value: each.kind, label: labelOf(each) }))}
          value={kind.kind}
          onChange={setChosen}
        />
        <Button className="push" onClick={() => setForgetting(true)}>
          {t('remembered.forget-all-open')}
        </Button>
      </div>
      <Table
        label={t('remembered.title')}
        rows={rows}
        rowKey={({ option, word }) => `${option} ${word}`}
        columns={[
          { heading: t('remembered.about'), width: 320, value: ({ label }) => label },
          {
            heading: t('remembered.answer'),
            render: (row) => (
              <>
                {valueOf(row)} {row.isOverruled && <Badge tone="warning">{t('remembered.overruled')}</Badge>}
              </>
            ),
          },
          actionsColumn<Shown>(
            (row) => (
              <Button
                size="small"
                aria-label={t('remembered.change-named', { label: row.label })}
                onClick={() => setChanging(row)}
              >
                {t('remembered.change')}
              </Button>
            ),
            160,
          ),
        ]}
      />
      {changing && <AnswerDialog {...place} answer={changing} onClose={() => setChanging(undefined)} />}
      {isForgetting && (
        <ActionDialog
          title={t('remembered.forget-all-title')}
          description={t('remembered.effect')}
          action={t('remembered.forget-all')}
          isDestructive
          onAction={() => call('forgetAnswers', place).then(() => toast(t('remembered.forgotten')))}
          onClose={() => setForgetting(false)}
        >
          <p>{labelOf(kind)}</p>
        </ActionDialog>
      )}
    </>
  )
}

function AnswerDialog(props: { networkId: number; kind: string; answer: Shown; onClose: () => void }): ReactNode {
  const { answer, onClose, ...place } = props
  const { option, label, options } = answer
  const name = { option, word: answer.word ?? undefined }
  const [text, setText] = useState(String(answer.value ?? ''))
  const [isForgetting, setForgetting] = useState(false)
  const value = typeof answer.value === 'number' ? Number(text) : text.trim() || null
  // An answer may name a hub that has been deleted since.
  const offered = options?.some((each) => each.value === text)
    ? options
    : options && [{ value: text, label: text }, ...options]
  if (isForgetting) {
    return (
      <ActionDialog
        title={t('remembered.forget-title')}
        description={t('remembered.effect')}
        action={t('remembered.forget')}
        isDestructive
        onAction={() => call('forgetAnswers', { ...place, only: name }).then(() => toast(t('remembered.forgotten')))}
        onClose={onClose}
      >
        <p>{label}</p>
      </ActionDialog>
    )
  }
  return (
    <ActionDialog
      title={t('remembered.change-title')}
      description={t('remembered.effect')}
      action={t('ui.save')}
      isDisabled={value === null && option !== 'map'}
      aside={<Button onClick={() => setForgetting(true)}>{t('remembered.forget-open')}</Button>}
      onAction={() => call('changeAnswer', { ...place, ...name, value }).then(() => toast(t('remembered.changed')))}
      onClose={onClose}
    >
      {offered ? (
        <SelectField label={label} options={offered} value={text} onChange={setText} />
      ) : (
        <TextField label={label} value={text} onChange={setText} />
      )}
    </ActionDialog>
  )
}

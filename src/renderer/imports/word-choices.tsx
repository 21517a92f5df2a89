import { useState, type ReactNode } from 'react'
import type { ImportPreview } from '../../api/imports'
import type { Mapping, WordSeen } from '../../model/import-mapping'
import { msg, someOf } from '../../model/message'
import { Button, Disclosure, SelectField, t, Table, type Choice, type Column } from '../ui'
import { MEANINGS } from './options'
import type { FileReading } from './use-file-preview'

export type KnownHub = Choice<string>

/** The file's own words for hubs and directions, and what each is taken to mean. */
export function WordChoices(props: {
  reading: FileReading
  preview: ImportPreview
  hubs: readonly KnownHub[]
  onAddHub: (word: string) => void
}): ReactNode {
  const { reading, preview, hubs, onAddHub } = props
  const { unknownHubs, directions, sizes, mapping } = preview
  const isLog = preview.shape === 'steps'
  const meanings = MEANINGS.filter(({ value }) => isLog || value !== 'left')
  const sizeNames = sizes.flatMap(({ word, meaning }) =>
    word ? [msg('import-review.word', { word: meaning ?? word })] : [],
  )
  const aliases = Object.entries(mapping.aliases ?? {}).map(([word, id]) =>
    msg('import-review.alias', { word, hub: labelOf(hubs, id) }),
  )
  return (
    <>
      {unknownHubs.length > 0 && (
        <UnknownHubs words={unknownHubs} hubs={hubs} onAnswer={reading.answer} onAddHub={onAddHub} />
      )}
      {aliases.length > 0 && <p className="muted">{t('import-review.aliases', { aliases: someOf(aliases) })}</p>}
      {sizeNames.length > 0 && <p className="muted">{t('import-review.sizes', { sizes: someOf(sizeNames) })}</p>}
      {directions.length > 0 && (
        <Disclosure summary={isLog ? t('import-review.step-words') : t('import-review.direction-words')} isOpen={isLog}>
          <Table
            label={t('import-review.directions')}
            rows={directions}
            rowKey={({ word }) => word}
            maxHeight={200}
            columns={wordColumns(({ word, meaning }) => (
              <SelectField
                label={t('import-review.meaning-of', { word })}
                labelPlace="hidden"
                options={meaning === null ? [{ value: '', label: t('import-review.choose') }, ...meanings] : meanings}
                value={meaning ?? ''}
                onChange={(value) =>
                  reading.answer({ directions: { [word]: value as (typeof MEANINGS)[number]['value'] } })
                }
              />
            ))}
          />
        </Disclosure>
      )}
    </>
  )
}

function labelOf(hubs: readonly KnownHub[], id: string): string {
  return hubs.find(({ value }) => value === id)?.label ?? id
}

function wordColumns(meaning: (word: WordSeen) => ReactNode): Column<WordSeen>[] {
  return [
    { heading: t('import-review.in-file'), render: ({ word }) => word },
    { heading: t('import-review.rows'), isNumeric: true, width: 80, render: ({ rows }) => rows },
    { heading: t('import-review.means'), width: 470, render: meaning },
  ]
}

function UnknownHubs(props: {
  words: readonly WordSeen[]
  hubs: readonly KnownHub[]
  onAnswer: (answer: Mapping) => void
  onAddHub: (word: string) => void
}): ReactNode {
  const { words, hubs, onAnswer, onAddHub } = props
  // A list of hundreds of hubs is only built for the row that is being answered.
  const [active, setActive] = useState<string>()

  const match = (word: string, hubId: string): void => onAnswer({ aliases: { [word]: hubId } })
  const meaningOf = ({ word, meaning }: WordSeen): ReactNode =>
    active === word ? (
      <SelectField
        label={t('import-review.hub-for', { word })}
        labelPlace="hidden"
        autoFocus
        options={[{ value: '', label: t('import-review.skip-its-rows') }, ...hubs]}
        value=""
        onChange={(hubId) => match(word, hubId)}
      />
    ) : (
      <div className="row">
        <Button size="small" onClick={() => setActive(word)}>
          {t('import-review.choose-hub')}
        </Button>
        <Button size="small" aria-label={t('import-review.add-hub-named', { word })} onClick={() => onAddHub(word)}>
          {t('import-review.add-hub')}
        </Button>
        {meaning !== null && (
          <Button size="small" onClick={() => match(word, meaning)}>
            {t('import-review.it-is', { hub: labelOf(hubs, meaning) })}
          </Button>
        )}
      </div>
    )
  return (
    <Disclosure summary={t('import-review.unknown-names', { count: words.length })} isOpen>
      <p className="muted">{t('import-review.unknown-names-help')}</p>
      <Table
        label={t('import-review.unknown-hubs')}
        rows={words}
        rowKey={({ word }) => word}
        maxHeight={170}
        columns={wordColumns(meaningOf)}
      />
    </Disclosure>
  )
}

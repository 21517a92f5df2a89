import { useState, type ReactNode } from 'react'
import type { ImportPreview } from '../../api/imports'
import type { Mapping, WordSeen } from '../../model/import-mapping'
import { listSome } from '../../model/problems'
import { Button, counted, Disclosure, SelectField, Table, type Choice, type Column } from '../ui'
import type { FileReading } from './use-file-preview'

export type KnownHub = Choice<string>

const DIRECTIONS = [
  { value: 'delivery', label: 'A delivery to a customer' },
  { value: 'pickup', label: 'A pickup from a customer' },
  { value: 'skip', label: 'No parcel arriving: skip its rows' },
]

/** The file's own words for hubs and directions, and what each is taken to mean. */
export function WordChoices(props: {
  reading: FileReading
  preview: ImportPreview
  hubs: readonly KnownHub[]
}): ReactNode {
  const { reading, preview, hubs } = props
  const { unknownHubs, directions, sizes, mapping } = preview
  const sizeNames = sizes.flatMap(({ word, meaning }) => (word ? [`“${meaning ?? word}”`] : []))
  const aliases = Object.entries(mapping.aliases ?? {}).map(([word, id]) => `“${word}” is ${labelOf(hubs, id)}`)
  return (
    <>
      {unknownHubs.length > 0 && <UnknownHubs words={unknownHubs} hubs={hubs} onAnswer={reading.answer} />}
      {aliases.length > 0 && <p className="muted">As you said, {listSome(aliases)}.</p>}
      {sizeNames.length > 0 && (
        <p className="muted">
          Parcels of size {listSome(sizeNames)} all take the usual room, unless Data › Settings gives their size a
          volume.
        </p>
      )}
      {directions.length > 0 && (
        <Disclosure summary="Which words mean pickup and delivery">
          <Table
            label="Directions"
            rows={directions}
            rowKey={({ word }) => word}
            maxHeight={200}
            columns={wordColumns(({ word, meaning }) => (
              <SelectField
                label={`Meaning of ${word}`}
                labelPlace="hidden"
                options={DIRECTIONS}
                value={meaning ?? 'delivery'}
                onChange={(value) =>
                  reading.answer({ directions: { [word]: value as 'pickup' | 'delivery' | 'skip' } })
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
    { heading: 'In the file', render: ({ word }) => word },
    { heading: 'Rows', isNumeric: true, width: 80, render: ({ rows }) => rows },
    { heading: 'Means', width: 400, render: meaning },
  ]
}

function UnknownHubs(props: {
  words: readonly WordSeen[]
  hubs: readonly KnownHub[]
  onAnswer: (answer: Mapping) => void
}): ReactNode {
  const { words, hubs, onAnswer } = props
  // A list of hundreds of hubs is only built for the row that is being answered.
  const [active, setActive] = useState<string>()

  const match = (word: string, hubId: string): void => onAnswer({ aliases: { [word]: hubId } })
  const meaningOf = ({ word, meaning }: WordSeen): ReactNode =>
    active === word ? (
      <SelectField
        label={`Hub for ${word}`}
        labelPlace="hidden"
        autoFocus
        options={[{ value: '', label: 'Skip its rows' }, ...hubs]}
        value=""
        onChange={(hubId) => match(word, hubId)}
      />
    ) : (
      <div className="row">
        <Button size="small" onClick={() => setActive(word)}>
          Choose a hub…
        </Button>
        {meaning !== null && (
          <Button size="small" onClick={() => match(word, meaning)}>
            It is {labelOf(hubs, meaning)}
          </Button>
        )}
      </div>
    )
  return (
    <Disclosure summary={`${counted(words.length, 'name')} that no hub has`} isOpen>
      <p className="muted">
        Their rows are skipped, unless you say which hub is meant. Your answer is kept for next time.
      </p>
      <Table
        label="Unknown hubs"
        rows={words}
        rowKey={({ word }) => word}
        maxHeight={170}
        columns={wordColumns(meaningOf)}
      />
    </Disclosure>
  )
}

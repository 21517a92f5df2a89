import type { ReactNode } from 'react'
import type { ImportProblem, Mapping } from '../../model/import-mapping'
import { listSome } from '../../model/problems'
import { Button, capitalise, counted, Notice } from '../ui'
import { TYPED_OPTIONS, TypedOption } from './file-options'

const TONES = { error: 'danger', question: 'info', warning: 'warning' } as const

/** Each problem with its place in the file and, where it is a question, the likely answers. */
export function Problems(props: {
  problems: readonly ImportProblem[]
  showsFile?: boolean
  onAnswer?: (answer: Mapping) => void
}): ReactNode {
  const { problems, showsFile, onAnswer } = props
  return problems.map((problem, index) => {
    const { severity, message, finding, choices = [], option, rows = [], count = rows.length } = problem
    const typed = option && option in TYPED_OPTIONS ? (option as keyof typeof TYPED_OPTIONS) : undefined
    return (
      <Notice key={index} tone={TONES[severity]} title={placeOf(problem, showsFile)}>
        {capitalise(finding ?? message)}
        {count > 1 && rows.length > 1 && (
          <p className="muted small">
            {counted(count, 'row')}: {count > 12 ? `${rows.slice(0, 12).join(', ')}…` : listSome(rows.map(String), 12)}
          </p>
        )}
        {onAnswer && (choices.length > 0 || typed) && (
          <div className="row problem-answers">
            {choices.map(({ label, answer }) => (
              <Button key={label} onClick={() => onAnswer(answer)}>
                {capitalise(label)}
              </Button>
            ))}
            {typed && <TypedOption option={typed} onAnswer={onAnswer} />}
          </div>
        )}
      </Notice>
    )
  })
}

function placeOf({ file, row, column }: ImportProblem, showsFile?: boolean): string | undefined {
  const place = [row && `row ${row}`, column && `column “${column}”`].filter(Boolean).join(', ')
  if (showsFile && file) return place ? `${file}, ${place}:` : `${file}:`
  return place ? `${capitalise(place)}:` : undefined
}

import { useMemo, type ReactNode } from 'react'
import type { FinishedStudy, StudySummary } from '../../api/studies'
import type { Settings } from '../../model/settings'
import { formatValue, headingOf, scopeOf, type StudyResult, type StudyRow, type StudyTable } from '../../model/study'
import { withSettingLabels } from '../data/setting-words'
import { counted, Disclosure, Facts, formatMoment, Notice, Table, withPlainDates, type Column } from '../ui'
import { FindingsChart } from './findings-chart'
import { parameterWords } from './study-words'

const MAX_WARNINGS_SHOWN = 2

/** Any study's result: the answer and the manager's table first, then the charts, then the detail. */
export function StudyFindings(props: {
  result: StudyResult
  study: StudySummary
  finished: FinishedStudy
  settings: Settings
}): ReactNode {
  const { result, study, finished, settings } = props
  const plainly = (sentence: string): string => withPlainDates(withSettingLabels(sentence, settings))
  const { headlines, charts, notes, warnings, currency } = result
  const tables = result.tables.map((table) => <FindingsTable key={table.title} {...{ table, currency }} />)
  const options = (study.parameters ?? []).map((parameter) => {
    const { label, unit = '' } = parameterWords(parameter, currency)
    const value = finished.options.parameters?.[parameter.name] ?? parameter.default
    return [label, unit === 'weeks' ? counted(value, 'week') : `${value.toLocaleString('en-US')} ${unit}`] as const
  })
  return (
    <div className="study-findings" role="group" aria-label="Result" tabIndex={0}>
      <div className="study-answer">
        {headlines.map((headline) => (
          <p key={headline}>{plainly(headline)}</p>
        ))}
        <p className="muted small">
          {scopeOf(result)}. Worked out on {formatMoment(finished.finishedAt)}.
        </p>
      </div>
      {warnings.length > 0 && (
        <Disclosure
          summary={`${counted(warnings.length, 'thing')} to check`}
          isOpen={warnings.length <= MAX_WARNINGS_SHOWN}
        >
          {warnings.map((warning) => (
            <Notice key={warning} tone="warning">
              {plainly(warning)}
            </Notice>
          ))}
        </Disclosure>
      )}
      {tables[0]}
      {charts.map((chart) => (
        <FindingsChart key={chart.title} {...{ chart, currency }} />
      ))}
      {tables.slice(1)}
      <section className="stack" aria-label="Method">
        <h3>How it was worked out</h3>
        {notes.map((note) => (
          <p key={note} className="muted">
            {plainly(note)}
          </p>
        ))}
        <Facts facts={[...options, ['Seed', result.seed]]} />
      </section>
    </div>
  )
}

/** In pixels, for the table's type. */
const CHARACTER_WIDTH = 7
const PADDING = 24
const WIDEST_TEXT = 360

export function columnsOf({ columns, rows }: StudyTable, currency: string): Column<StudyRow>[] {
  return columns.map((column) => {
    const heading = headingOf(column, currency)
    const render = (row: StudyRow): string => formatValue(row[column.key], column)
    const longest = Math.max(...[...rows.map(render), ...heading.split(' ')].map(({ length }) => length))
    return {
      heading,
      render,
      value: ({ [column.key]: value }) => (typeof value === 'boolean' ? Number(value) : (value ?? undefined)),
      isNumeric: column.unit !== 'text' && column.unit !== 'date',
      width: Math.min(WIDEST_TEXT, PADDING + CHARACTER_WIDTH * longest),
    }
  })
}

function FindingsTable({ table, currency }: { table: StudyTable; currency: string }): ReactNode {
  const columns = useMemo(() => columnsOf(table, currency), [table, currency])
  return (
    <div className="stack">
      <h3>{table.title}</h3>
      <Table label={table.title} columns={columns} rows={table.rows} rowKey={(_, index) => index} maxHeight={490} />
      {table.note && <p className="muted small">{table.note}</p>}
    </div>
  )
}

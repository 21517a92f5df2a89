/** The fourth migration: every stored sentence becomes a message. Its types are those of the rows as they were then. */
import type Sqlite from 'better-sqlite3'
import { verbatim } from '../model/message'
import { fromChange, fromSentence, upgradePlan, upgradeTotals } from '../model/old-sentences'
import type { OldPlan, OldTotals } from '../model/old-sentences'

type Failure = { message: string; problems: { message: string }[] }
type Changes = { changes: string[] }
type Labelled = { label: string }

interface Findings extends Record<'headlines' | 'notes' | 'warnings', string[]> {
  title: string
  question: string
  tables: { title: string; note?: string; columns: Labelled[] }[]
  charts: { title: string; x: Labelled; y: Labelled; series: { name: string; companionOf?: string }[] }[]
}

/** What hubshift added to the name of a run that was made from another. */
const REMARKS = /(, edited|, [\d,]+ modules? moved)+$/

export function sentencesToMessages(connection: Sqlite.Database): void {
  /** One row at a time, as plans are large. `more` is SQL for further arguments of `upgrade`. */
  function rewrite(table: string, column: string, upgrade: (...texts: string[]) => unknown, ...more: string[]): void {
    const ids = connection.prepare(`SELECT rowid FROM ${table} WHERE ${column} IS NOT NULL`).pluck().all()
    const read = connection.prepare(`SELECT ${[column, ...more].join()} FROM ${table} WHERE rowid = ?`).raw()
    const write = connection.prepare(`UPDATE ${table} SET ${column} = ? WHERE rowid = ?`)
    for (const id of ids) {
      try {
        write.run(JSON.stringify(upgrade(...(read.get(id) as string[]))), id)
      } catch (error) {
        // A record that was already unreadable stays as it is, and does not lock the planner out of the rest.
        if (!(error instanceof SyntaxError)) throw error
      }
    }
  }

  rewrite('imports', 'summary', fromSentence)
  rewrite('orders', 'reason', verbatim)
  rewrite('runs', 'inputs', upgradeInputs, 'name', currencyOf('run_tables', 'run_id = runs.id'))
  rewrite('runs', 'outcome', upgradeOutcome)
  rewrite('run_details', 'plan', (json) => upgradePlan(JSON.parse(json)))
  rewrite('trade_offs', 'plans', (json) => (JSON.parse(json) as OldPlan[]).map(upgradePlan))
  rewrite('trade_offs', 'json', (json) => upgradeFindings(JSON.parse(json)))
  rewrite('study_results', 'json', (json) => upgradeFindings(JSON.parse(json)))
  rewrite('study_attempts', 'failure', (json) => upgradeFailure(JSON.parse(json)))
  const ofNetwork = currencyOf('network_tables', 'network_id = what_ifs.network_id')
  rewrite('what_ifs', 'adoption', (json, currency) => upgradeChanges(JSON.parse(json), currency), ofNetwork)
}

function currencyOf(tables: string, condition: string): string {
  const settings = `documents JOIN ${tables} USING (digest) WHERE ${tables}.name = 'settings' AND ${condition}`
  return `coalesce((SELECT documents.json ->> 'currency' FROM ${settings}), 'USD')`
}

function upgradeInputs(json: string, name: string, currency: string): object {
  const inputs: { whatIf?: Changes } = JSON.parse(json)
  const naming = REMARKS.test(name) ? { name, stem: name.replace(REMARKS, '') } : undefined
  return { ...inputs, whatIf: inputs.whatIf && upgradeChanges(inputs.whatIf, currency), naming }
}

function upgradeChanges(record: Changes, currency: string): object {
  return { ...record, changes: record.changes.map((text) => fromChange(text, currency)) }
}

function upgradeOutcome(json: string): object {
  const outcome: { result: OldTotals | null; failure: Failure | null } = JSON.parse(json)
  const { result, failure } = outcome
  return { ...outcome, result: result && upgradeTotals(result), failure: failure && upgradeFailure(failure) }
}

function upgradeFailure(failure: Failure): object {
  const problems = failure.problems.map((problem) => ({ ...problem, message: fromSentence(problem.message) }))
  return { ...failure, message: fromSentence(failure.message), problems }
}

/** A table's cells may be plain text, so they stay as they are. */
function upgradeFindings(result: Findings): object {
  const labelled = (quantity: Labelled): object => ({ ...quantity, label: verbatim(quantity.label) })
  return {
    ...result,
    title: verbatim(result.title),
    question: verbatim(result.question),
    headlines: result.headlines.map(fromSentence),
    notes: result.notes.map(fromSentence),
    warnings: result.warnings.map(fromSentence),
    tables: result.tables.map((table) => ({
      ...table,
      title: verbatim(table.title),
      note: table.note && verbatim(table.note),
      columns: table.columns.map(labelled),
    })),
    charts: result.charts.map((chart) => ({
      ...chart,
      title: verbatim(chart.title),
      x: labelled(chart.x),
      y: labelled(chart.y),
      series: chart.series.map((series) => ({
        ...series,
        name: verbatim(series.name),
        companionOf: series.companionOf && verbatim(series.companionOf),
      })),
    })),
  }
}

import type { StudyOptions, StudyResult } from '../model/study'
import { timestamp, type Database } from './database'

export interface StudyKey {
  readonly networkId: number
  readonly study: string
}

export interface StudyInputs {
  readonly options: StudyOptions
  /** A mark for each thing that the study was given, by its name, which changes when that thing does. */
  readonly data: Readonly<Record<string, string>>
}

interface StoredAttempt {
  readonly inputs: StudyInputs
  readonly done: number
  readonly total: number
  /** As `fail` was given it. */
  readonly failure: unknown
}

const OF_STUDY = 'WHERE network_id = ? AND study = ?'

function valuesOf({ networkId, study }: StudyKey): [number, string] {
  return [networkId, study]
}

/** For each network and study: the last result, and at most one attempt that has not finished, with its steps. */
export class Studies {
  constructor(private readonly db: Database) {}

  /** Goes on with an attempt that has the same inputs, and replaces any other. */
  begin(key: StudyKey, inputs: StudyInputs): void {
    const values = [...valuesOf(key), JSON.stringify(inputs)]
    this.db.run(`DELETE FROM study_attempts ${OF_STUDY} AND inputs <> ?`, values)
    this.db.run(
      'INSERT INTO study_attempts (network_id, study, inputs) VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET failure = NULL',
      values,
    )
  }

  attempt(key: StudyKey): StoredAttempt | undefined {
    const row = this.db.get<{ inputs: string; done: number; total: number; failure: string | null }>(
      `SELECT inputs, total, failure, (SELECT count(*) FROM study_steps ${OF_STUDY}) AS done
       FROM study_attempts ${OF_STUDY}`,
      valuesOf(key),
      valuesOf(key),
    )
    return row && { ...row, inputs: JSON.parse(row.inputs), failure: JSON.parse(row.failure ?? 'null') }
  }

  steps(key: StudyKey): Map<string, string> {
    const sql = `SELECT digest, json FROM study_steps ${OF_STUDY}`
    const rows = this.db.all<{ digest: string; json: string }>(sql, valuesOf(key))
    return new Map(rows.map(({ digest, json }) => [digest, json]))
  }

  keepStep(key: StudyKey, digest: string, json: string): void {
    this.db.run('REPLACE INTO study_steps VALUES (?, ?, ?, ?)', valuesOf(key), digest, json)
  }

  expectSteps(key: StudyKey, total: number): void {
    this.db.run(`UPDATE study_attempts SET total = ? ${OF_STUDY} AND total <> ?`, total, valuesOf(key), total)
  }

  fail(key: StudyKey, failure: object): void {
    this.db.run(`UPDATE study_attempts SET failure = ? ${OF_STUDY}`, JSON.stringify(failure), valuesOf(key))
  }

  discard(key: StudyKey): void {
    this.db.run(`DELETE FROM study_attempts ${OF_STUDY}`, valuesOf(key))
  }

  /** In place of the last result. An attempt that goes on keeps its steps. */
  keepResult(key: StudyKey, inputs: StudyInputs, result: StudyResult): void {
    const values = [timestamp(), JSON.stringify(inputs), JSON.stringify(result)]
    this.db.run('REPLACE INTO study_results VALUES (?, ?, ?, ?, ?)', valuesOf(key), values)
  }

  finish(key: StudyKey, inputs: StudyInputs, result: StudyResult): void {
    this.keepResult(key, inputs, result)
    this.discard(key)
  }

  finished(key: StudyKey): { finishedAt: string; inputs: StudyInputs } | undefined {
    const sql = `SELECT finished_at AS finishedAt, inputs FROM study_results ${OF_STUDY}`
    const row = this.db.get<{ finishedAt: string; inputs: string }>(sql, valuesOf(key))
    return row && { ...row, inputs: JSON.parse(row.inputs) }
  }

  result(key: StudyKey): StudyResult | null {
    const row = this.db.get<{ json: string }>(`SELECT json FROM study_results ${OF_STUDY}`, valuesOf(key))
    return JSON.parse(row?.json ?? 'null')
  }
}

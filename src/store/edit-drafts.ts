import type { Week } from '../model/calendar'
import { NO_DRAFT, type EditDraft } from '../model/edit-draft'
import type { Database } from './database'

/** Each run's unsaved edits. They go with the run. */
export class EditDrafts {
  constructor(private readonly db: Database) {}

  get(runId: number): EditDraft {
    const row = this.db.get<{ json: string }>('SELECT json FROM edit_drafts WHERE run_id = ?', runId)
    return row ? (JSON.parse(row.json) as EditDraft) : NO_DRAFT
  }

  /** A week for each edit by which the draft differs from its run. */
  unsavedWeeks(runId: number): Week[] {
    const row = this.db.get<{ weeks: string }>('SELECT unsaved_weeks AS weeks FROM edit_drafts WHERE run_id = ?', runId)
    return JSON.parse(row?.weeks ?? '[]') as Week[]
  }

  set(runId: number, draft: EditDraft, unsavedWeeks: readonly Week[]): void {
    const texts = [draft, unsavedWeeks].map((value) => JSON.stringify(value))
    this.db.run('REPLACE INTO edit_drafts (run_id, json, unsaved_weeks) VALUES (?, ?, ?)', [runId, ...texts])
  }

  delete(runId: number): void {
    this.db.run('DELETE FROM edit_drafts WHERE run_id = ?', runId)
  }

  /** Notes the run that saving has started. The draft stays, since that run may fail, and a further step voids the note. */
  markSaving(runId: number, savedAs: number): void {
    this.db.run('UPDATE edit_drafts SET saved_as = ? WHERE run_id = ?', savedAs, runId)
  }

  deleteSavedAs(savedAs: number): void {
    this.db.run('DELETE FROM edit_drafts WHERE saved_as = ?', savedAs)
  }
}

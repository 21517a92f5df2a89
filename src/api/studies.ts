/** Studies of a network. Each keeps its last result, and the finished steps of a run that has not reached its end. */
import type { Message } from '../model/message'
import { z } from 'zod'
import { DEFAULT_PLAN_OPTIONS } from '../model/plan'
import { kinds } from '../model/settings'
import type { StudyDescription, StudyOptions, StudyResult } from '../model/study'
import { id, takes, week, type Timestamp } from './call'
import type { Failure } from './errors'
import type { Download } from './session'

export const STUDY_FORMATS = ['xlsx', 'html', 'json'] as const
export type StudyFormat = (typeof STUDY_FORMATS)[number]

interface StudyRun {
  /** To give to `startStudy` again. */
  readonly options: StudyOptions
  /** What differs now from what it was given, such as "the history and stock have changed". */
  readonly changes: Message | null
}

export interface UnfinishedStudy extends StudyRun {
  /** `stopped` by the planner, or by the end of the app. While it is `running`, its job has the progress. */
  readonly status: 'running' | 'stopped' | 'failed'
  /** The steps that are kept, out of as many as were expected. */
  readonly done: number
  readonly total: number
  readonly failure: Failure | null
}

export interface FinishedStudy extends StudyRun {
  readonly finishedAt: Timestamp
}

export interface StudySummary extends StudyDescription {
  /** What it needs and the network lacks, and how to supply it. */
  readonly lack: Message | null
  readonly unfinished: UnfinishedStudy | null
  /** Stays until a later run finishes. */
  readonly finished: FinishedStudy | null
}

const study = z.string().max(100)

export const studyCalls = {
  /** A manager's first, and a researcher's last. */
  listStudies: takes({ networkId: id }).gives<readonly StudySummary[]>(),
  getStudyResult: takes({ networkId: id, study }).gives<StudyResult | null>(),
  /**
   * Returns at once; `study-ended` follows. With the options and data of the unfinished run, it resumes that run.
   * A `conflict` while a study of this network is running, or if the network lacks what the study needs.
   */
  startStudy: takes({
    networkId: id,
    study,
    from: week.optional(),
    weeks: kinds.wholeFrom(1, 520).optional(),
    seed: kinds.wholeFrom(0, 2 ** 32 - 1).default(DEFAULT_PLAN_OPTIONS.seed),
    parameters: z.record(z.string(), z.number()).default({}),
  }).gives(),
  /** Keeps the finished steps. Returns once the study has stopped. */
  stopStudy: takes({ networkId: id, study }).gives(),
  /** Stops the unfinished run and forgets its steps. The last result stays. */
  discardStudy: takes({ networkId: id, study }).gives(),
  exportStudy: takes({ networkId: id, study, formats: z.array(z.enum(STUDY_FORMATS)).min(1) }).gives<Download>(),
}

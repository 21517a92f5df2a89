/** Runs a study: checks that the case can answer it, counts its steps, and remembers each as it ends. */
import { version } from '../../package.json'
import { assumeDemand } from '../demand/forecast/assumptions'
import { msg, withoutRepeats, type Message } from '../model/message'
import { DEFAULT_PLAN_OPTIONS } from '../model/plan'
import { InputError } from '../model/problems'
import type { Findings, StudyDescription, StudyOptions, StudyProgress, StudyResult } from '../model/study'
import type { SolverPaths } from '../solver/solver'
import { digestOf } from '../planning/digest'
import { densityAssumptions } from '../planning/prepared-case'
import type { ResolvedOptions, Study, StudyCase, StudyContext } from './study-interface'

export type StudyEvent =
  | { readonly type: 'progress'; readonly progress: StudyProgress }
  | { readonly type: 'early'; readonly result: StudyResult }
  /** A step has ended. `json` is what to remember under `digest`, unless it was recalled from there. */
  | { readonly type: 'step'; readonly digest: string; readonly json: string; readonly isRecalled: boolean }

export interface StudyHost {
  readonly paths: SolverPaths
  /** The results of earlier steps, as JSON by digest. */
  readonly remembered?: ReadonlyMap<string, string>
  readonly report?: (event: StudyEvent) => Promise<void>
}

const MS_BETWEEN_DETAILS = 100

export async function performStudy(
  study: Study,
  listed: StudyCase,
  given: StudyOptions,
  host: StudyHost,
): Promise<StudyResult> {
  if (study.needs !== 'demand' && listed.demand.kind === 'scenarios') throw missingDemandError(study)
  if (study.needs === 'history' && listed.demand.kind !== 'history') throw missingDemandError(study)
  const options = resolveOptions(study, given)
  // A study of the past makes its own assumptions, week by week.
  const subject = study.needs === 'history' ? listed : withAssumedDemand(listed, options)
  // The number of threads never changes a result, so a study may resume with another.
  const basis = digestOf([version, subject.digest, { ...options, threads: undefined }])
  const resultOf = (findings: Findings): StudyResult => ({
    format: 1,
    study: study.name,
    title: study.title,
    question: study.question,
    network: subject.name,
    currency: subject.network.settings.currency,
    seed: options.seed,
    ...findings,
    notes: [...findings.notes, ...assumptionNotes(subject)],
    warnings: withoutRepeats([...subject.warnings, ...(findings.warnings ?? [])]),
  })
  const showEarly = async (findings: Findings): Promise<void> =>
    host.report?.({ type: 'early', result: resultOf({ ...findings, is_partial: true }) })
  return resultOf(await study.run(subject, options, { ...contextOf(basis, host), showEarly }))
}

/** The case as a plan for the study's first week would take it. */
function withAssumedDemand(subject: StudyCase, { from }: ResolvedOptions): StudyCase {
  if (subject.demand.kind !== 'history') return subject
  return { ...subject, network: assumeDemand(subject.network, subject.demand.history(from)).network }
}

/** Whatever was filled in by default, so that nobody takes it for data. */
function assumptionNotes({ network }: StudyCase): Message[] {
  return [...network.assumed, ...densityAssumptions(network)].map((assumed) => msg('study.assumed', { assumed }))
}

export function missingDemandError({ name, needs }: StudyDescription): InputError {
  return new InputError(msg(`study.needs.${needs}`, { name }))
}

/** Fills in the defaults, and refuses a parameter that is unknown or out of range. */
export function resolveOptions(
  { name, parameters = [], defaultWeeks }: StudyDescription,
  given: StudyOptions,
): ResolvedOptions {
  const unknown = Object.keys(given.parameters ?? {}).find((key) => !parameters.some((known) => known.name === key))
  if (unknown !== undefined) throw new InputError(msg('study.unknown-option', { name, option: unknown }))
  const values = parameters.map(({ least, most, isWhole, ...parameter }) => {
    const value = given.parameters?.[parameter.name] ?? parameter.default
    if (value >= least && value <= most && (!isWhole || Number.isInteger(value))) return [parameter.name, value]
    throw new InputError(msg('study.option-out-of-range', { label: parameter.label, isWhole, least, most }))
  })
  return { ...given, gap: given.gap ?? DEFAULT_PLAN_OPTIONS.gap, defaultWeeks, parameters: Object.fromEntries(values) }
}

function contextOf(
  basis: string,
  { paths, remembered, report = async () => {} }: StudyHost,
): Omit<StudyContext, 'showEarly'> {
  let [done, total, reportedAt] = [0, 0, 0]
  const reportProgress = (step: Message, detail?: Message): Promise<void> => {
    reportedAt = performance.now()
    return report({ type: 'progress', progress: { done, total: Math.max(total, done + 1), step, detail } })
  }
  return {
    paths,
    expectSteps: (count) => void (total += count),
    async step(label, inputs, work) {
      const digest = digestOf([basis, label, inputs])
      let json = remembered?.get(digest)
      const isRecalled = json !== undefined
      if (json === undefined) {
        await reportProgress(label)
        const result = await work(async (detail) => {
          if (performance.now() - reportedAt >= MS_BETWEEN_DETAILS) await reportProgress(label, detail)
        })
        json = JSON.stringify(result ?? null)
      }
      done++
      await report({ type: 'step', digest, json, isRecalled })
      return JSON.parse(json)
    },
  }
}

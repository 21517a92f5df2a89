/** Runs a study: checks that the case can answer it, counts its steps, and remembers each as it ends. */
import { version } from '../../package.json'
import { DEFAULT_PLAN_OPTIONS } from '../model/plan'
import { InputError } from '../model/problems'
import type { StudyDescription, StudyOptions, StudyProgress, StudyResult } from '../model/study'
import type { SolverPaths } from '../solver/solver'
import { digestOf } from '../planning/digest'
import { densityAssumptions } from '../planning/prepared-case'
import type { SettledOptions, Study, StudyCase, StudyContext } from './study'

export type StudyNews =
  | { readonly type: 'progress'; readonly progress: StudyProgress }
  /** A step has ended. `json` is what to remember under `digest`, unless it was recalled from there. */
  | { readonly type: 'step'; readonly digest: string; readonly json: string; readonly isRecalled: boolean }

export interface StudyHost {
  readonly paths: SolverPaths
  /** The results of earlier steps, as JSON by digest. */
  readonly remembered?: ReadonlyMap<string, string>
  readonly report?: (news: StudyNews) => Promise<void>
}

const MS_BETWEEN_DETAILS = 100

export async function performStudy(
  study: Study,
  subject: StudyCase,
  given: StudyOptions,
  host: StudyHost,
): Promise<StudyResult> {
  if (study.needs !== 'demand' && subject.demand.kind === 'scenarios') throw lackOfDemand(study)
  if (study.needs === 'history' && subject.demand.kind !== 'history') throw lackOfDemand(study)
  const options = settle(study, given)
  // The number of threads never changes a result, so a study may resume with another.
  const basis = digestOf([version, subject.digest, { ...options, threads: undefined }])
  const findings = await study.run(subject, options, contextOf(basis, host))
  return {
    format: 1,
    study: study.name,
    title: study.title,
    question: study.question,
    network: subject.name,
    currency: subject.network.settings.currency,
    seed: options.seed,
    ...findings,
    notes: [...findings.notes, ...assumptionNotes(subject)],
    warnings: [...new Set([...subject.warnings, ...(findings.warnings ?? [])])],
  }
}

/** Whatever was filled in by default, so that nobody takes it for data. */
function assumptionNotes({ network }: StudyCase): string[] {
  return [...network.assumed, ...densityAssumptions(network)].map((assumed) => `Assumed, not given. ${assumed}`)
}

export function lackOfDemand({ name, needs }: StudyDescription): InputError {
  const lack = {
    demand: 'needs demand, and there is none. Add a history or scenarios.',
    'fresh-scenarios':
      'needs fresh scenarios, which are drawn from a history of demand, and there is none. Add a carrier export.',
    history: 'needs a history of demand, and there is none. Add a carrier export.',
  }
  return new InputError(`The ${name} study ${lack[needs]}`)
}

/** Fills in the defaults, and refuses a parameter that is unknown or out of range. */
export function settle({ name, parameters = [], defaultWeeks }: StudyDescription, given: StudyOptions): SettledOptions {
  const unknown = Object.keys(given.parameters ?? {}).find((key) => !parameters.some((known) => known.name === key))
  if (unknown !== undefined) throw new InputError(`The ${name} study has no option "${unknown}".`)
  const values = parameters.map(({ least, most, isWhole, ...parameter }) => {
    const value = given.parameters?.[parameter.name] ?? parameter.default
    if (value >= least && value <= most && (!isWhole || Number.isInteger(value))) return [parameter.name, value]
    throw new InputError(`${parameter.label}: enter a ${isWhole ? 'whole ' : ''}number from ${least} to ${most}.`)
  })
  return { ...given, gap: given.gap ?? DEFAULT_PLAN_OPTIONS.gap, defaultWeeks, parameters: Object.fromEntries(values) }
}

function contextOf(basis: string, { paths, remembered, report = async () => {} }: StudyHost): StudyContext {
  let [done, total, toldAt] = [0, 0, 0]
  const tell = (step: string, detail?: string): Promise<void> => {
    toldAt = performance.now()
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
        await tell(label)
        const result = await work(async (detail) => {
          if (performance.now() - toldAt >= MS_BETWEEN_DETAILS) await tell(label, detail)
        })
        json = JSON.stringify(result ?? null)
      }
      done++
      await report({ type: 'step', digest, json, isRecalled })
      return JSON.parse(json)
    },
  }
}

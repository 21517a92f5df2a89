// Cases as the subjects of studies, and a way to run a study in this process.
import { completeNetwork } from '../../src/model/network'
import { NO_TABLES } from '../../src/model/tables'
import { performStudy } from '../../src/studies/perform-study'
import { digestOf } from '../../src/planning/digest'
import { studyNamed } from '../../src/studies/registry'
import { worded } from '../../src/text/say'
import { paths } from '../support/networks'

export function subjectOf({ tables, scenarios }) {
  const whole = { ...NO_TABLES, ...tables }
  const demand = { kind: 'scenarios', scenarios }
  const digest = digestOf([whole, scenarios])
  return { name: 'Test', tables: whole, network: completeNetwork(whole), demand, digest, warnings: [] }
}

/** The result, in words. */
export async function perform(name, subject, options = {}, host = {}) {
  return worded(await performStudy(studyNamed(name), subject, { seed: 1, threads: 1, ...options }, { paths, ...host }))
}

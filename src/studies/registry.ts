import { listOf, msg } from '../model/message'
import { InputError, nearestName } from '../model/problems'
import { costs } from './paper/costs'
import { methods } from './paper/methods'
import { pooling } from './paper/pooling'
import { savings } from './paper/savings'
import { scaling } from './paper/scaling'
import { stability } from './paper/stability'
import type { Study } from './study-interface'
import { fleet } from './fleet/fleet'
import { replay } from './replay/replay'
import { validate } from './validate/validate'
import { withSettings } from './variants'

/** Every study, in the order in which they are offered: a planner's first, and a researcher's last. */
export const STUDIES: readonly Study[] = [
  // What plans save, and whether they hold.
  replay,
  fleet,
  validate,

  // The paper's experiments.
  ...[savings, pooling, costs, stability, methods, scaling].map(withoutVan),
]

function withoutVan(study: Study): Study {
  return {
    ...study,
    async run(subject, options, context) {
      const { network } = subject
      if (network.settings.van_modules === undefined) return study.run(subject, options, context)
      const findings = await study.run(
        { ...subject, network: withSettings(network, { van_modules: undefined }) },
        options,
        context,
      )
      return { ...findings, notes: [...findings.notes, msg('study.note.no-van')] }
    },
  }
}

export function studyNamed(name: string): Study {
  const study = STUDIES.find((known) => known.name === name)
  if (study) return study
  const names = STUDIES.map((known) => known.name)
  const nearest = nearestName(name, names)
  if (nearest) throw new InputError(msg('study.misspelt', { name, nearest }))
  throw new InputError(msg('study.unknown', { name, names: listOf(names) }))
}

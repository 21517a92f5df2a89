import { InputError, nearestName } from '../model/problems'
import { savings } from './paper/savings'
import type { Study } from './study'

/** Every study, in the order in which they are offered: a planner's first, and a researcher's last. */
export const STUDIES: readonly Study[] = [
  // What a plan is worth.

  // The paper's experiments.
  savings,
]

export function studyNamed(name: string): Study {
  const study = STUDIES.find((known) => known.name === name)
  if (study) return study
  const names = STUDIES.map((known) => known.name)
  const nearest = nearestName(name, names)
  const help = nearest ? `Did you mean "${nearest}"?` : `The studies are ${names.join(', ')}.`
  throw new InputError(`There is no study "${name}". ${help}`)
}

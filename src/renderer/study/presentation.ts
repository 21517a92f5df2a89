/** What the screen adds to a study's own description. A study or parameter that is not named here is still offered. */
import type { StudySummary } from '../../api/studies'
import type { Code } from '../../model/message'
import type { StudyParameter } from '../../model/study'
import { CATALOGUE } from '../../text/catalogue'
import { say } from '../ui'

export const STUDY_GROUPS = ['what-if', 'value', 'research'] as const

export function groupOf({ name }: StudySummary): (typeof STUDY_GROUPS)[number] {
  if (['replay', 'validate', 'savings'].includes(name)) return 'value'
  return ['fleet', 'pooling', 'costs'].includes(name) ? 'what-if' : 'research'
}

/** The screen that shows a study, and its detail. */
export function placeOfStudy(name: string): ['demand' | 'what-ifs', string] {
  return name === 'fleet' ? ['demand', 'season'] : ['what-ifs', name]
}

function wordsIfAny(code: string): string | undefined {
  return code in CATALOGUE ? say({ code: code as Code, values: {} }) : undefined
}

/** A study's question in a few words, and what it does, for someone who has never run it. */
export function wordsFor({ name }: StudySummary): { gist?: string; about?: string } {
  return { gist: wordsIfAny(`study-screen.gist.${name}`), about: wordsIfAny(`study-screen.about.${name}`) }
}

export function parameterWords(
  { name, label, unit }: StudyParameter,
  currency: string,
): { label: string; unit?: string; help?: string } {
  return {
    label: wordsIfAny(`study-screen.label.${name}`) ?? say(label),
    unit: unit === 'money' ? currency : wordsIfAny(`study-screen.unit.${unit}`),
    help: wordsIfAny(`study-screen.help.${name}`),
  }
}

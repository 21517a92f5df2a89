/** A hub's past stock as a case file has it: `2 until 2027-07-12; 4 until 2027-07-19`. */
import { isIsoDate } from './calendar'
import { MAX_MODULES } from './settings'
import type { HubRowWithPast } from './tables'

export type PastModules = NonNullable<HubRowWithPast['past_modules']>

export function pastModulesAsText(steps: PastModules): string {
  return steps.map(({ modules, until }) => `${modules} until ${until}`).join('; ')
}

/** In order of date. Undefined if the text has another form. */
export function pastModulesFromText(text: string): PastModules | undefined {
  const steps: PastModules[number][] = []
  for (const step of text.split(';').filter((part) => part.trim() !== '')) {
    const match = /^(\d+)\s+until\s+(\S+)$/i.exec(step.trim())
    if (!match || !isIsoDate(match[2]) || Number(match[1]) > MAX_MODULES) return undefined
    steps.push({ until: match[2], modules: Number(match[1]) })
  }
  return steps.sort((a, b) => a.until.localeCompare(b.until))
}

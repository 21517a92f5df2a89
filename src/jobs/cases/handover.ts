/** What of a case's handover still holds, since its files may have been changed after the export. */
import type { Case } from '../../import/cases/read-case'
import type { Handover, PlanToFollow } from '../../model/handover'
import { NETWORK_TABLES } from '../../model/import-mapping'
import { statedSettings } from '../../model/settings'
import { digestOf } from '../../planning/digest'
import { demandSources } from './record-input'

type Content = Pick<Case, 'tables' | 'scenarios'>

/** These change no plan but through the forecast, whose figures are compared, and reading a file may tidy them. */
const NOT_DIGESTED = ['name', 'address', 'contact', 'access_note', 'by', 'date', 'note', 'past_modules', 'signatures']

export function handoverDigest({ tables, scenarios }: Content, { first_week, options, plan }: Handover): string {
  const essence = (row: object): object =>
    Object.fromEntries(Object.entries(row).filter(([key]) => !NOT_DIGESTED.includes(key)))
  return digestOf({
    tables: NETWORK_TABLES.map((name) => tables[name].map(essence)),
    settings: essence(statedSettings(tables.settings)),
    scenarios: scenarios && demandSources({ tables, scenarios, warnings: [] })[0].id,
    planning: [first_week, options, plan?.starting_modules, plan?.weeks, plan?.edits?.map(essence), plan?.is_current],
    tripEdits: plan?.trip_edits?.map(essence),
  })
}

export function planToFollow({ handover, ...content }: Content & Pick<Case, 'handover'>): PlanToFollow | undefined {
  return handover?.plan && { plan: handover.plan, isUnchanged: handover.digest === handoverDigest(content, handover) }
}

import type { PeriodReport } from '../../model/period-report'
import type { StudyTable } from '../../model/study'
import { t, type Worded } from '../../text/say'

/** The hubs to look at, as a file lists them. */
export function reviewTable({ toReview }: Worded<PeriodReport>): Worded<StudyTable> {
  return {
    title: t('period.review.title'),
    columns: (['hub', 'finding', 'proposal'] as const).map((key) => ({
      key,
      label: t(`period.label.${key}`),
      unit: 'text',
    })),
    rows: toReview.sites.map(({ name, finding, proposal }) => ({ hub: name, finding, proposal })),
  }
}

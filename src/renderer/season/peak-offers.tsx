import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { addWeeks } from '../../model/calendar'
import type { SuggestedPeak } from '../../model/forecast-figures'
import { signedToday } from '../../model/signature'
import type { EventRow } from '../../model/tables'
import { overlaps, type DateSpan } from '../../model/yearly-events'
import { useAnswer } from '../api/queries'
import { EventDialog, type EventSubject } from '../demand/event-dialog'
import { saveEvent } from '../demand/save-event'
import { navigate } from '../shell/navigation'
import { setPreferences } from '../shell/preferences'
import { Button, Notice, t, toast, toastError } from '../ui'

/** Offers the next of last year's peaks that is `withinWeeks`, or asks for one where the history cannot show it. */
export function PeakOffers({ network, withinWeeks }: { network: NetworkDetails; withinWeeks: number }): ReactNode {
  const { networkId, nextWeek } = network
  const peaks = useAnswer('getFindings', { networkId }).data?.peaks
  const preferences = useAnswer('getSession', {}).data?.preferences
  const [subject, enter] = useState<EventSubject>()
  // The findings take a moment to follow a change of events. Until they do, a peak must not be accepted twice.
  const [answered, setAnswered] = useState<typeof peaks>()
  if (!peaks || !preferences || !nextWeek) return null

  const { declinedPeaks = [], plannerName } = preferences
  const isOpen = (peak: DateSpan): boolean =>
    peaks !== answered &&
    peak.from <= addWeeks(nextWeek, withinWeeks) &&
    !declinedPeaks.some((declined) => declined.networkId === networkId && overlaps(declined, peak))
  const decline = ({ from, to }: DateSpan): void =>
    void setPreferences({ declinedPeaks: [...declinedPeaks, { networkId, from, to }] }).then(
      () => toast(t('yearly.declined')),
      toastError,
    )
  const yearly = { note: t('yearly.name'), repeats: 'yearly' } as const
  const eventOf = ({ from, to, factor }: SuggestedPeak): EventRow => ({ from, to, factor, ...yearly })

  function accept(peak: SuggestedPeak): void {
    setAnswered(peaks)
    const action = { label: t('yearly.see-season'), run: async () => navigate('demand', 'season') }
    saveEvent(networkId, { ...signedToday(plannerName, ''), ...eventOf(peak) }).then(
      () => toast(t('yearly.accepted'), { action }),
      (error: unknown) => {
        setAnswered(undefined)
        toastError(error)
      },
    )
  }
  const button = (label: string, onClick: () => void, variant?: 'quiet'): ReactNode => (
    <Button key={label} size="small" {...{ variant, onClick }}>
      {label}
    </Button>
  )

  const [peak, unseen] = [peaks.suggested.find(isOpen), peaks.unseen]
  return (
    <>
      {peak && (
        <Notice
          title={t('yearly.suggestion.title')}
          action={[
            button(t('yearly.suggestion.accept'), () => accept(peak)),
            button(t('yearly.suggestion.change'), () => enter(eventOf(peak)), 'quiet'),
            button(t('yearly.suggestion.decline'), () => decline(peak), 'quiet'),
          ]}
        >
          {t('yearly.suggestion', { ...peak.seen, rise: peak.factor - 1 })}
        </Notice>
      )}
      {unseen && isOpen(unseen) && (
        <Notice
          title={t('yearly.question.title')}
          action={[
            button(t('yearly.question.accept'), () =>
              enter({ from: `${unseen.to.slice(0, 8)}01`, to: unseen.to, ...yearly }),
            ),
            button(t('yearly.question.decline'), () => decline(unseen), 'quiet'),
          ]}
        >
          {t('yearly.question')}
        </Notice>
      )}
      {subject && (
        <EventDialog {...{ network, subject }} onSaved={() => setAnswered(peaks)} onClose={() => enter(undefined)} />
      )}
    </>
  )
}

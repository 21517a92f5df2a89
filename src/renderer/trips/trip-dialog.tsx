import { range, sum } from 'd3-array'
import { useState, type ReactNode } from 'react'
import { crewOf } from '../../model/crew'
import { crewDatesIn, crewsOn } from '../../model/crew-calendar'
import { isSameCrewDay, type TripChange } from '../../model/edits'
import { someOf } from '../../model/message'
import type { PlanWeek } from '../../model/plan'
import type { Settings } from '../../model/settings'
import type { Trip } from '../../model/trips'
import type { Editing } from '../edits/use-editing'
import { ActionDialog, FieldGrid, SelectField, t } from '../ui'
import type { ShownDay } from './crew-days'

interface TripDialogProps {
  readonly week: PlanWeek
  readonly days: readonly ShownDay[]
  readonly trip: Trip
  readonly settings: Settings
  readonly nameOf: (siteId: string) => string
  readonly editing: Editing
  readonly onMade: (to: TripChange['to']) => void
  readonly onClose: () => void
}

/** Moves a trip to another day or crew. */
export function TripDialog({
  week,
  days,
  trip,
  settings,
  nameOf,
  editing,
  onMade,
  onClose,
}: TripDialogProps): ReactNode {
  const [to, setTo] = useState({ date: trip.date, crew: trip.crew })
  const { dayMinutes } = crewOf(settings)!
  const worked = crewDatesIn(settings, week.week).filter((date) => date === trip.date || crewsOn(settings, date) > 0)
  const dates = worked.map((date) => {
    const taken = sum(days.find((day) => isSameCrewDay(day, { ...to, date }))?.trips ?? [], ({ minutes }) => minutes)
    const hours = Math.max(0, Math.floor((dayMinutes - taken) / 6) / 10)
    return { value: date, label: t('trip-ui.day-choice', { date, isFree: taken === 0, hours }) }
  })
  const crewChoices = range(
    1,
    Math.max(...worked.map((date) => crewsOn(settings, date)), ...days.map(({ crew }) => crew)) + 1,
  ).map((crew) => ({
    value: `${crew}`,
    label: t('trip-ui.crew-choice', { crew }),
  }))
  async function move(): Promise<void> {
    if (isSameCrewDay(to, trip)) return
    await editing.make({ kind: 'trip', week: week.week, trip: week.trips!.indexOf(trip), to })
    onMade(to)
  }
  const sites = someOf([
    ...new Set(trip.stops.slice(1, Math.max(2, trip.stops.length - 1)).map(({ site }) => nameOf(site))),
  ])
  return (
    <ActionDialog
      title={t('trip-ui.move-title')}
      description={t('trip-ui.move-help', { sites, hours: Math.ceil(trip.minutes / 6) / 10 })}
      action={t('trip-ui.move-trip')}
      onAction={move}
      onClose={onClose}
    >
      <FieldGrid>
        <SelectField
          label={t('trip-ui.day-label')}
          value={to.date}
          options={dates}
          onChange={(date) => setTo({ ...to, date })}
        />
        {crewChoices.length > 1 && (
          <SelectField
            label={t('trip-ui.crew-label')}
            value={`${to.crew}`}
            options={crewChoices}
            onChange={(crew) => setTo({ ...to, crew: Number(crew) })}
          />
        )}
      </FieldGrid>
    </ActionDialog>
  )
}

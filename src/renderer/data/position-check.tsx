import { useState, type ReactNode } from 'react'
import type { Position } from '../../model/geography'
import { describeDoubt, doubtAbout } from '../../model/site-positions'
import { Button, Notice, say, t, type Form } from '../ui'

interface PositionCheck {
  /** The doubt that `passes` raised, with its answers, until the position changes. */
  readonly notice: ReactNode
  /** Whether the position may be saved. If not, the notice is shown. */
  readonly passes: () => boolean
  /** Whether the position is one that the planner has vouched for. */
  readonly isConfirmed: boolean
}

/** The importer's checks, for the position in a form. `hubs` are the others; `accepted` is a position saved before. */
export function usePositionCheck(
  form: Pick<Form<'lat' | 'lon'>, 'values' | 'set'>,
  hubs: readonly Position[],
  kind: 'hub' | 'depot',
  accepted?: Position,
): PositionCheck {
  const [doubted, setDoubted] = useState<Position>()
  const [confirmed, setConfirmed] = useState(accepted)
  const { lat, lon } = form.values
  const isTyped = (position?: Position): position is Position =>
    position !== undefined && position.lat === lat && position.lon === lon
  const isConfirmed = isTyped(confirmed)

  function passes(): boolean {
    if (isConfirmed || typeof lat !== 'number' || typeof lon !== 'number') return true
    setDoubted({ lat, lon })
    return doubtAbout({ lat, lon }, hubs, kind) === undefined
  }

  const doubt = !isConfirmed && isTyped(doubted) ? doubtAbout(doubted, hubs, kind) : undefined
  const mend = doubt?.mend && { lat: String(doubt.mend.lat), lon: String(doubt.mend.lon) }
  const answers = doubt && (
    <>
      {mend && <Button onClick={() => form.set(mend)}>{t('data.position.mend', mend)}</Button>}
      {!doubt.isError && <Button onClick={() => setConfirmed(doubted)}>{t('data.position.confirm')}</Button>}
    </>
  )
  const notice = doubt && (
    <div ref={scrollIntoView}>
      <Notice tone={doubt.isError ? 'danger' : 'warning'} action={answers}>
        {say(describeDoubt(doubt))}
      </Notice>
    </div>
  )
  return { notice, passes, isConfirmed }
}

function scrollIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' })
}

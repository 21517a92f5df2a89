import { useMemo, useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { withUnreadableHours } from '../../model/access-hours'
import { someOf } from '../../model/message'
import { Button, Notice, t } from '../ui'
import { HubDialog } from './hub-dialog'

/** With a van: the hubs whose imported hours stand in the way of a plan, to be corrected one after another. */
export function UnreadableHours({ network }: { network: NetworkDetails }): ReactNode {
  const { hubs, settings } = network.layout
  const unreadable = useMemo(() => withUnreadableHours(hubs), [hubs])
  const [hubId, setHubId] = useState<string>()
  const first = settings.van_modules === undefined ? undefined : unreadable.at(0)
  const close = (): void => setHubId(undefined)
  const correct = first && (
    <Button size="small" onClick={() => setHubId(first.id)}>
      {t('van.hours.correct', { name: first.name })}
    </Button>
  )
  return (
    <>
      {first && (
        <Notice tone="warning" action={correct}>
          {t('van.hours.to-correct', { count: unreadable.length, hubs: someOf(unreadable.map(({ name }) => name)) })}
        </Notice>
      )}
      {hubId !== undefined && <HubDialog {...{ network, hubId }} onSaved={close} onClose={close} />}
    </>
  )
}

/** Where what a full hub turned away is a guess, the plan's risk for it is one too. */
import { msg, someOf, type Message } from '../../model/message'
import type { Network } from '../../model/network'
import type { RestoredHistory } from './turned-away'

export function fullHubWarnings({ hubs }: Network, { turnedAway }: RestoredHistory): Message[] {
  const inDoubt = turnedAway.flatMap(({ hub, isInDoubt }) => (isInDoubt ? hubs[hub].name : []))
  const unmeasured = turnedAway.flatMap(({ hub, isInDoubt, isUnmeasured }) =>
    isUnmeasured && !isInDoubt ? hubs[hub].name : [],
  )
  return [
    ...(inDoubt.length > 0 ? [msg('full-hubs.in-doubt', { hubs: someOf(inDoubt) })] : []),
    ...(unmeasured.length > 0
      ? [msg('full-hubs.unmeasured', { hubs: someOf(unmeasured), count: unmeasured.length })]
      : []),
  ]
}

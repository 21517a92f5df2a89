import type { ReactNode } from 'react'
import type { ScreenProps } from '../shell/navigation'
import { Page } from '../ui'

export function PlanScreen({ network }: ScreenProps): ReactNode {
  return <Page title="Plan">{network.name}</Page>
}

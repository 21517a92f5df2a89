import type { ReactNode } from 'react'
import type { ScreenProps } from '../shell/navigation'
import { Page } from '../ui'

export function DemandScreen({ network }: ScreenProps): ReactNode {
  return <Page title="Demand">{network.name}</Page>
}

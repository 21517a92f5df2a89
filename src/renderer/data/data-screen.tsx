import type { ReactNode } from 'react'
import type { ScreenProps } from '../shell/navigation'
import { Page } from '../ui'

export function DataScreen({ network }: ScreenProps): ReactNode {
  return <Page title="Data">{network.name}</Page>
}

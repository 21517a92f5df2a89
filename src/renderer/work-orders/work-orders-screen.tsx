import type { ReactNode } from 'react'
import type { ScreenProps } from '../shell/navigation'
import { Page } from '../ui'

export function WorkOrdersScreen({ network }: ScreenProps): ReactNode {
  return <Page title="Work orders">{network.name}</Page>
}

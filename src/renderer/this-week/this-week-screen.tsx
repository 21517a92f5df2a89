import type { ReactNode } from 'react'
import type { ScreenProps } from '../shell/navigation'
import { Page } from '../ui'

export function ThisWeekScreen({ network }: ScreenProps): ReactNode {
  return <Page title="This week">{network.name}</Page>
}

import type { ReactNode } from 'react'
import type { ScreenProps } from '../shell/navigation'
import { Page } from '../ui'

export function RunsScreen({ network }: ScreenProps): ReactNode {
  return <Page title="Runs">{network.name}</Page>
}

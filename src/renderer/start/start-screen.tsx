import type { ReactNode } from 'react'
import { call } from '../api/client'
import { openNetwork } from '../shell/preferences'
import { Button, Page, toastError } from '../ui'

export function StartScreen(): ReactNode {
  const openSample = (): Promise<void> => call('openSample', {}).then(({ networkId }) => openNetwork(networkId, 'plan'))
  return (
    <Page title="Start">
      <Button onClick={() => void openSample().catch(toastError)}>Open the sample city</Button>
    </Page>
  )
}

import type { ReactNode } from 'react'
import { call, isDesktop } from '../api/client'
import { useAnswer } from '../api/queries'
import { Button, Loaded, Notice, Page, toastError } from '../ui'
import { BackupTable } from './backup-table'
import './backups.css'

/** Stands in for the whole app while its workspace cannot be opened. */
export function RecoveryScreen(): ReactNode {
  const safety = useAnswer('getSafety', {})
  const openAnother = (): void => void call('switchWorkspace', { to: 'existing' }).catch(toastError)
  const actions = (
    <>
      <Button onClick={() => location.reload()}>Try again</Button>
      {isDesktop && <Button onClick={openAnother}>Open a workspace…</Button>}
    </>
  )
  return (
    <main className="recovery">
      <Page title="Your workspace does not open" actions={actions}>
        <Loaded query={safety}>
          {({ damage, backupFolder }) => (
            <>
              <Notice tone="danger">{damage}</Notice>
              <p>
                If you have moved the file, open it where it is now. Otherwise restore the latest backup, at the top.
                Whatever you did after that backup will have to be done again.
              </p>
              <BackupTable isDamaged />
              <p className="muted small">The backups are in {backupFolder}.</p>
            </>
          )}
        </Loaded>
      </Page>
    </main>
  )
}

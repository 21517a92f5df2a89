import type { ReactNode } from 'react'
import { isDesktop } from '../api/client'
import { useAnswer } from '../api/queries'
import { Loaded, Notice, Page } from '../ui'
import { BackupTable } from './backup-table'
import './backups.css'

/** Stands in for the whole app while its workspace cannot be opened. */
export function RecoveryScreen(): ReactNode {
  const safety = useAnswer('getSafety', {})
  return (
    <main className="recovery">
      <Page title="Restore your work from a backup">
        <Loaded query={safety}>
          {({ damage, backupFolder }) => (
            <>
              <Notice tone="danger">{damage}</Notice>
              <p>Choose the latest backup, at the top. Whatever you did after it will have to be done again.</p>
              <BackupTable isDamaged />
              <p className="muted small">
                The backups are in {backupFolder}. To work on something else instead,{' '}
                {isDesktop ? 'use File › Open Workspace.' : 'start hubshift serve with another --workspace.'}
              </p>
            </>
          )}
        </Loaded>
      </Page>
    </main>
  )
}

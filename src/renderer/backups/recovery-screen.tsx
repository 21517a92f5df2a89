import type { ReactNode } from 'react'
import { call, isDesktop } from '../api/client'
import { useAnswer } from '../api/queries'
import { Button, Loaded, Notice, Page, say, t, toastError } from '../ui'
import { BackupTable } from './backup-table'
import './backups.css'

/** Stands in for the whole app while its workspace cannot be opened. */
export function RecoveryScreen(): ReactNode {
  const safety = useAnswer('getSafety', {})
  const openAnother = (): void => void call('switchWorkspace', { to: 'existing' }).catch(toastError)
  const actions = (
    <>
      <Button onClick={() => location.reload()}>{t('ui.try-again')}</Button>
      {isDesktop && <Button onClick={openAnother}>{t('backup.recovery.open-another')}</Button>}
    </>
  )
  return (
    <main className="recovery">
      <Page title={t('backup.recovery.title')} actions={actions}>
        <Loaded query={safety}>
          {({ damage, backupFolder }) => (
            <>
              <Notice tone="danger">{damage && say(damage)}</Notice>
              <p>{t('backup.recovery.advice')}</p>
              <BackupTable isDamaged />
              <p className="muted small">{t('backup.recovery.folder', { folder: backupFolder })}</p>
            </>
          )}
        </Loaded>
      </Page>
    </main>
  )
}

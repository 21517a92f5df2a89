import { Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { navigate } from '../shell/navigation'
import { Button, EmptyState, Page, t } from '../ui'

/** Where a link, or Back, leads once its run is gone. */
export function DeletedRun(): ReactNode {
  const action = (
    <Button variant="primary" onClick={() => navigate('plan', undefined, { replace: true })}>
      {t('draft.see-latest')}
    </Button>
  )
  return (
    <Page title={t('screen.plan')}>
      <EmptyState icon={Trash2} title={t('draft.run-deleted')} action={action}>
        {t('draft.run-deleted-help')}
      </EmptyState>
    </Page>
  )
}

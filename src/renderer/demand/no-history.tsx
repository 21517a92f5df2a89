import { FileSpreadsheet } from 'lucide-react'
import type { ReactNode } from 'react'
import { navigate } from '../shell/navigation'
import { Button, EmptyState, t } from '../ui'

/** In the place of whatever needs a history, until one has been imported. */
export function NoHistory(props: { title: string; children: ReactNode }): ReactNode {
  const importHistory = (
    <Button variant="primary" onClick={() => navigate('data', 'files')}>
      {t('demand-ui.import-an-export')}
    </Button>
  )
  return <EmptyState icon={FileSpreadsheet} action={importHistory} {...props} />
}

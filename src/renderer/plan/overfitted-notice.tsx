import type { ReactNode } from 'react'
import type { Validation } from '../../model/plan'
import { navigate } from '../shell/navigation'
import { Button, Notice, say, t } from '../ui'

/** The first piece of advice for a plan that costs clearly more on fresh scenarios than on its own. */
export function OverfittedNotice({ validation }: { validation?: Validation }): ReactNode {
  if (!validation?.costs_more) return null
  const action = (
    <Button size="small" onClick={() => navigate('data', 'settings')}>
      {t('plan-ui.go-to-settings')}
    </Button>
  )
  return (
    <Notice tone="warning" title={t('plan-ui.overfitted')} action={action}>
      {validation.advice.slice(0, 1).map(say)}
    </Notice>
  )
}

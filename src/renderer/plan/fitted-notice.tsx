import type { ReactNode } from 'react'
import type { Validation } from '../../model/plan'
import type { Settings } from '../../model/settings'
import { withSettingLabels } from '../data/setting-words'
import { navigate } from '../shell/navigation'
import { Button, Notice } from '../ui'

/** The first thing to change, for a plan that costs clearly more on fresh scenarios than on its own. Details has the rest. */
export function FittedNotice({ validation, settings }: { validation?: Validation; settings: Settings }): ReactNode {
  if (!validation?.costs_more) return null
  const action = (
    <Button size="small" onClick={() => navigate('data', 'settings')}>
      Go to Settings
    </Button>
  )
  return (
    <Notice tone="warning" title="This plan suits only its own scenarios." action={action}>
      {withSettingLabels(validation.advice[0] ?? '', settings)}
    </Notice>
  )
}

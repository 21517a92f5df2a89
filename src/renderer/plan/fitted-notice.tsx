import type { ReactNode } from 'react'
import type { Validation } from '../../model/plan'
import type { Settings } from '../../model/settings'
import { withSettingLabels } from '../data/setting-words'
import { navigate } from '../shell/navigation'
import { LinkButton, Notice } from '../ui'

/** What to change, for a plan that costs clearly more on fresh scenarios than on its own. Nothing, for any other. */
export function FittedNotice({ validation, settings }: { validation?: Validation; settings: Settings }): ReactNode {
  if (!validation?.costs_more) return null
  const action = <LinkButton onClick={() => navigate('data', 'settings')}>Go to Settings</LinkButton>
  return (
    <Notice tone="warning" title="This plan suits only its own scenarios." action={action}>
      {withSettingLabels(validation.advice.join(' '), settings)}
    </Notice>
  )
}

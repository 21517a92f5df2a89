import type { ReactNode } from 'react'
import type { WhatIfDetails } from '../../api/what-ifs'
import { call } from '../api/client'
import { useSignature } from '../shell/signature'
import { ActionDialog, say, t, toast } from '../ui'

/** Lists each change with the place where the planner will find it afterwards, and can take it back. */
export function AdoptDialog({ whatIf, onClose }: { whatIf: WhatIfDetails; onClose: () => void }): ReactNode {
  const { whatIfId, name, changes, outcomes, preview } = whatIf
  const { fields, sign } = useSignature()
  async function adopt(): Promise<void> {
    await call('adoptWhatIf', { whatIfId, preview, signature: await sign() })
    toast(t('what-if-ui.adopted-named', { name }))
  }
  return (
    <ActionDialog
      title={t('what-if-ui.adopt-named', { name })}
      description={t('what-if-ui.adopt-help')}
      action={t('what-if-ui.adopt-the-changes')}
      onAction={adopt}
      onClose={onClose}
    >
      <ol className="what-if-changes" aria-label={t('what-if-ui.what-will-change')}>
        {changes.map(({ kind }, index) => (
          <li key={index}>
            <div>
              <p>{say(outcomes[index].text)}</p>
              <p className="muted small">{t(`what-if-ui.adopted-to.${kind}`)}</p>
            </div>
          </li>
        ))}
      </ol>
      {fields}
    </ActionDialog>
  )
}

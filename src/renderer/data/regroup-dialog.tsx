import type { ReactNode } from 'react'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { ActionDialog, Loaded, say, t, toast } from '../ui'

export function RegroupDialog({ networkId, onClose }: { networkId: number; onClose: () => void }): ReactNode {
  const query = useAnswer('previewRegrouping', { networkId })
  return (
    <ActionDialog
      title={t('data.regroup.title')}
      description={t('data.regroup.about')}
      action={t('data.regroup.action')}
      isDisabled={!query.data?.length}
      onAction={() => call('regroupCells', { networkId }).then(() => toast(t('data.regroup.done')))}
      onClose={onClose}
    >
      <Loaded query={query}>
        {(effects) =>
          (effects.length > 0 ? effects.map((each) => say(each)) : [t('data.regroup.same')]).map((line) => (
            <p key={line}>{line}</p>
          ))
        }
      </Loaded>
    </ActionDialog>
  )
}

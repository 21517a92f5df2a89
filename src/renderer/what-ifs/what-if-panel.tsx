import { useMutation } from '@tanstack/react-query'
import { Check, Columns2, Copy, Ellipsis, Map as MapIcon, Pencil, Play, Plus, Trash2, X } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { WhatIfDetails } from '../../api/what-ifs'
import type { Change } from '../../model/what-if'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { RunProgress } from '../plan/run-progress'
import { signatureText } from '../plan/wording'
import { navigate } from '../shell/navigation'
import { ActionDialog, Button, ErrorNotice, IconButton, Menu, MenuItem, Notice, say, t, toast, toastError } from '../ui'
import { AdoptDialog } from './adopt-dialog'
import { ChangeDialog } from './change-dialog'
import { FORM_KINDS, formKindOf, formTitle, type FormKind } from './change-forms'
import { NamingDialog } from './naming-dialog'
import { compareWithReal, planWhatIf } from './plan-what-if'

interface WhatIfPanelProps {
  readonly network: NetworkDetails
  readonly whatIf: WhatIfDetails
  /** The hub that is picked on the map, with which a new change starts. */
  readonly hubId: string | null
}

export function WhatIfPanel({ network, whatIf, hubId }: WhatIfPanelProps): ReactNode {
  const { whatIfId, name, adoption, runId } = whatIf
  const [dialog, setDialog] = useState<'rename' | 'delete'>()
  const close = (): void => setDialog(undefined)
  const duplicate = async (): Promise<void> =>
    navigate('what-ifs', (await call('duplicateWhatIf', { whatIfId })).whatIfId)
  return (
    <>
      <header className="card-header">
        <div>
          <h2>{name}</h2>
          <p className="muted">{signatureText(whatIf)}</p>
        </div>
        <Menu trigger={<IconButton label={t('what-if-ui.menu')} icon={Ellipsis} className="icon-button push" />}>
          <MenuItem icon={MapIcon} disabled={runId === null} onSelect={() => navigate('plan', runId!)}>
            {t('what-if-ui.open-plan')}
          </MenuItem>
          <MenuItem icon={Pencil} disabled={adoption !== null} onSelect={() => setDialog('rename')}>
            {t('what-if-ui.open-naming')}
          </MenuItem>
          <MenuItem icon={Copy} onSelect={() => void duplicate().catch(toastError)}>
            {t('what-if-ui.duplicate')}
          </MenuItem>
          <MenuItem icon={Trash2} onSelect={() => setDialog('delete')}>
            {t('ui.delete-ellipsis')}
          </MenuItem>
        </Menu>
      </header>
      {adoption && (
        <Notice
          tone="good"
          title={t('what-if-ui.adopted-notice')}
          action={<Button onClick={() => navigate('plan')}>{t('run-ui.go-to-plan')}</Button>}
        >
          {signatureText(adoption)}
        </Notice>
      )}
      <Changes {...{ network, whatIf, hubId }} />
      {!adoption && <NextSteps {...{ network, whatIf }} />}
      {dialog === 'rename' && <NamingDialog networkId={network.networkId} whatIf={whatIf} onClose={close} />}
      {dialog === 'delete' && (
        <ActionDialog
          title={t('what-if-ui.delete-title')}
          action={t('what-if-ui.delete-what-if')}
          isDestructive
          onAction={() => call('deleteWhatIf', { whatIfId }).then(() => toast(t('run-ui.deleted', { name })))}
          onClose={close}
        >
          <p>{t('what-if-ui.delete-warning', { name, isAdopted: adoption !== null })}</p>
        </ActionDialog>
      )}
    </>
  )
}

function Changes({ network, whatIf, hubId }: WhatIfPanelProps): ReactNode {
  const { whatIfId, name, note, changes, outcomes, adoption } = whatIf
  const [editing, setEditing] = useState<{ kind: FormKind; index: number }>()
  const save = (all: Change[]): Promise<null> =>
    call('updateWhatIf', { whatIfId, name, changes: all, signature: { note } })
  async function remove(index: number): Promise<void> {
    await save(changes.toSpliced(index, 1))
    toast(t('what-if-ui.change-removed'), { action: { label: t('ui.undo'), run: () => save(changes) } })
  }
  const add = (
    <Button variant={changes.length === 0 ? 'primary' : 'plain'} icon={Plus}>
      {t('what-if-ui.add-a-change')}
    </Button>
  )
  return (
    <>
      {changes.length === 0 && <p className="muted">{t('what-if-ui.no-changes')}</p>}
      <ol className="what-if-changes" aria-label={t('what-if-ui.changes')}>
        {changes.map(formKindOf).map((kind, index) => {
          const text = say(outcomes[index].text)
          const editLabel = t('what-if-ui.edit-change', { number: index + 1 })
          const removeLabel = t('what-if-ui.remove-change', { number: index + 1 })
          return (
            <li key={index}>
              <div className="fill">
                <strong>{formTitle(kind)}</strong>
                {outcomes[index].isMade ? <p>{text}</p> : <Notice tone="danger">{text}</Notice>}
              </div>
              {!adoption && (
                <>
                  <IconButton label={editLabel} icon={Pencil} onClick={() => setEditing({ kind, index })} />
                  <IconButton label={removeLabel} icon={X} onClick={() => void remove(index).catch(toastError)} />
                </>
              )}
            </li>
          )
        })}
      </ol>
      {!adoption && (
        <div className="row">
          <Menu trigger={add} align="start">
            {FORM_KINDS.map((kind) => (
              <MenuItem key={kind} onSelect={() => setEditing({ kind, index: changes.length })}>
                {formTitle(kind)}…
              </MenuItem>
            ))}
          </Menu>
        </div>
      )}
      {editing && (
        <ChangeDialog {...{ network, whatIf, hubId, ...editing }} onSave={save} onClose={() => setEditing(undefined)} />
      )}
    </>
  )
}

function NextSteps({ network, whatIf }: Omit<WhatIfPanelProps, 'hubId'>): ReactNode {
  const [isAdopting, setAdopting] = useState(false)
  const start = useMutation({ mutationFn: (work: typeof planWhatIf) => work(network, whatIf) })
  const runs = useAnswer('listRuns', { networkId: network.networkId }).data
  const running = runs?.find(({ status }) => status === 'running')
  const isValid = whatIf.outcomes.length > 0 && whatIf.outcomes.every(({ isMade }) => isMade)
  const canPlan = isValid && network.demand !== 'none'
  const isBusy = start.isPending || running !== undefined
  const { realRunId, whatIfRunId } = whatIf.pair
  const comparison = useAnswer('compareRuns', realRunId && whatIfRunId ? { runIds: [realRunId, whatIfRunId] } : null)
  return (
    <div className="stack what-if-steps">
      <ErrorNotice error={start.error} />
      {network.demand === 'none' && <Notice>{t('what-if-ui.needs-history')}</Notice>}
      {comparison.data && !running && <Notice title={say(comparison.data.headline)}>{t('what-if-ui.sides')}</Notice>}
      {running && (
        <>
          <h3>{t('what-if-ui.planning', { isReal: !running.whatIf, name: running.whatIf?.name })}</h3>
          <RunProgress key={running.runId} runId={running.runId} chartHeight={120} />
        </>
      )}
      <div className="row">
        <Button
          variant={canPlan ? 'primary' : 'plain'}
          icon={Columns2}
          disabled={!canPlan}
          isBusy={isBusy}
          onClick={() => start.mutate(compareWithReal)}
        >
          {t('what-if-ui.compare')}
        </Button>
        <Button icon={Play} disabled={!canPlan || isBusy} onClick={() => start.mutate(planWhatIf)}>
          {t('what-if-ui.plan-it')}
        </Button>
        <Button className="push" icon={Check} disabled={!isValid} onClick={() => setAdopting(true)}>
          {t('what-if-ui.adopt')}
        </Button>
      </div>
      {isAdopting && <AdoptDialog whatIf={whatIf} onClose={() => setAdopting(false)} />}
    </div>
  )
}

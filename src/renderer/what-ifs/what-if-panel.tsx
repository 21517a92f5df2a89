import { Check, Columns2, Copy, Ellipsis, Map as MapIcon, Pencil, Play, Plus, Trash2, X } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { WhatIfDetails } from '../../api/what-ifs'
import { describeSignature } from '../../model/signature'
import type { Change, ChangeKind } from '../../model/what-if'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { RunProgress } from '../plan/run-progress'
import { navigate } from '../shell/navigation'
import { ActionDialog, Button, ErrorNotice, IconButton, Menu, MenuItem, Notice, toast, toastError } from '../ui'
import { AdoptDialog } from './adopt-dialog'
import { ChangeDialog } from './change-dialog'
import { CHANGE_TITLES, changeInWords } from './change-words'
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
          <p className="muted">{describeSignature(whatIf)}</p>
        </div>
        <Menu trigger={<IconButton label="More for this what-if" icon={Ellipsis} className="icon-button push" />}>
          <MenuItem icon={MapIcon} disabled={runId === null} onSelect={() => navigate('plan', runId!)}>
            Open its latest plan
          </MenuItem>
          <MenuItem icon={Pencil} disabled={adoption !== null} onSelect={() => setDialog('rename')}>
            Name and note…
          </MenuItem>
          <MenuItem icon={Copy} onSelect={() => void duplicate().catch(toastError)}>
            Duplicate
          </MenuItem>
          <MenuItem icon={Trash2} onSelect={() => setDialog('delete')}>
            Delete…
          </MenuItem>
        </Menu>
      </header>
      {adoption && (
        <Notice tone="good" title="Adopted." action={<Button onClick={() => navigate('plan')}>Go to Plan</Button>}>
          {describeSignature(adoption)}
        </Notice>
      )}
      <Changes {...{ network, whatIf, hubId }} />
      {!adoption && <NextSteps {...{ network, whatIf }} />}
      {dialog === 'rename' && <NamingDialog networkId={network.networkId} whatIf={whatIf} onClose={close} />}
      {dialog === 'delete' && (
        <ActionDialog
          title="Delete this what-if?"
          action="Delete what-if"
          isDestructive
          onAction={() => call('deleteWhatIf', { whatIfId }).then(() => toast(`Deleted “${name}”.`))}
          onClose={close}
        >
          <p>
            “{name}” will be gone for good. Its runs stay, and so does{' '}
            {adoption ? 'all that it changed' : 'your real data'}.
          </p>
        </ActionDialog>
      )}
    </>
  )
}

function Changes({ network, whatIf, hubId }: WhatIfPanelProps): ReactNode {
  const { whatIfId, name, note, changes, outcomes, adoption } = whatIf
  const [editing, setEditing] = useState<{ kind: ChangeKind; index: number }>()
  const save = (all: Change[]): Promise<null> =>
    call('updateWhatIf', { whatIfId, name, changes: all, signature: { note } })
  async function remove(index: number): Promise<void> {
    await save(changes.toSpliced(index, 1))
    toast('Removed the change.', { action: { label: 'Undo', run: () => save(changes) } })
  }
  const add = (
    <Button variant={changes.length === 0 ? 'primary' : 'plain'} icon={Plus}>
      Add a change
    </Button>
  )
  return (
    <>
      {changes.length === 0 && (
        <p className="muted">It has no changes yet. Add one, then compare it with the real plan.</p>
      )}
      <ol className="what-if-changes" aria-label="Changes">
        {changes.map(({ kind }, index) => {
          const text = changeInWords(outcomes[index].text, network.layout.settings)
          return (
            <li key={index}>
              <div className="fill">
                <strong>{CHANGE_TITLES[kind]}</strong>
                {outcomes[index].isMade ? <p>{text}</p> : <Notice tone="danger">{text}</Notice>}
              </div>
              {!adoption && (
                <>
                  <IconButton
                    label={`Edit change ${index + 1}`}
                    icon={Pencil}
                    onClick={() => setEditing({ kind, index })}
                  />
                  <IconButton
                    label={`Remove change ${index + 1}`}
                    icon={X}
                    onClick={() => void remove(index).catch(toastError)}
                  />
                </>
              )}
            </li>
          )
        })}
      </ol>
      {!adoption && (
        <div className="row">
          <Menu trigger={add} align="start">
            {(Object.keys(CHANGE_TITLES) as ChangeKind[]).map((kind) => (
              <MenuItem key={kind} onSelect={() => setEditing({ kind, index: changes.length })}>
                {CHANGE_TITLES[kind]}…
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
  const [state, setState] = useState<{ isBusy?: boolean; error?: Error }>({})
  const running = useAnswer('listRuns', { networkId: network.networkId }).data?.find(
    ({ status }) => status === 'running',
  )
  const isWhole = whatIf.outcomes.length > 0 && whatIf.outcomes.every(({ isMade }) => isMade)
  const canPlan = isWhole && network.demand !== 'none'
  const isBusy = state.isBusy || running !== undefined
  const { realRunId, whatIfRunId } = whatIf.pair
  const comparison = useAnswer('compareRuns', realRunId && whatIfRunId ? { runIds: [realRunId, whatIfRunId] } : null)
  function start(work: typeof planWhatIf): void {
    setState({ isBusy: true })
    work(network, whatIf).then(
      () => setState({}),
      (error: Error) => setState({ error }),
    )
  }
  return (
    <div className="stack what-if-steps">
      <ErrorNotice error={state.error} />
      {network.demand === 'none' && <Notice>To plan it, first import a carrier export under Data.</Notice>}
      {comparison.data && !running && (
        <Notice title={comparison.data.headline}>A is the real plan, and B this what-if’s.</Notice>
      )}
      {running && (
        <>
          <h3>Planning {running.whatIf ? `“${running.whatIf.name}”` : 'the real network'}</h3>
          <RunProgress key={running.runId} runId={running.runId} chartHeight={120} />
        </>
      )}
      <div className="row">
        <Button
          variant={canPlan ? 'primary' : 'plain'}
          icon={Columns2}
          disabled={!canPlan}
          isBusy={isBusy}
          onClick={() => start(compareWithReal)}
        >
          Compare with the real plan
        </Button>
        <Button icon={Play} disabled={!canPlan || isBusy} onClick={() => start(planWhatIf)}>
          Plan it
        </Button>
        <Button className="push" icon={Check} disabled={!isWhole} onClick={() => setAdopting(true)}>
          Adopt…
        </Button>
      </div>
      {isAdopting && <AdoptDialog {...{ network, whatIf }} onClose={() => setAdopting(false)} />}
    </div>
  )
}

import type { ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { WhatIfDetails } from '../../api/what-ifs'
import type { ChangeKind } from '../../model/what-if'
import { call } from '../api/client'
import { useSignature } from '../shell/signature'
import { ActionDialog, toast } from '../ui'
import { changeInWords } from './change-words'

/** Where the planner will find each kind of change afterwards, and can take it back. */
const HOMES: Record<ChangeKind, string> = {
  demand: 'Kept under What-ifs › Adopted demand',
  new_hub: 'Added, empty, under Data › Hubs',
  close_hub: 'Closed under Data › Hubs. The next plan takes its modules away',
  modules: 'Recorded under Data › Stock as bought or scrapped today',
  settings: 'Saved under Data › Settings',
  costs: 'Saved under Data › Settings, and under Data › Hubs for hubs with their own',
  hub: 'Saved under Data › Hubs',
  staff: 'Replaces its rows under Data › Roster',
}

export function AdoptDialog(props: { network: NetworkDetails; whatIf: WhatIfDetails; onClose: () => void }): ReactNode {
  const { whatIfId, name, changes, outcomes, preview } = props.whatIf
  const { fields, sign } = useSignature()
  async function adopt(): Promise<void> {
    await call('adoptWhatIf', { whatIfId, preview, signature: await sign() })
    toast(`Adopted “${name}”. Plan again to get its work orders.`)
  }
  return (
    <ActionDialog
      title={`Adopt “${name}”?`}
      description="This changes your real data. Earlier plans become stale, and orders that have been issued stay."
      action="Adopt the changes"
      onAction={adopt}
      onClose={props.onClose}
    >
      <ol className="what-if-changes" aria-label="What will change">
        {changes.map(({ kind }, index) => (
          <li key={index}>
            <div>
              <p>{changeInWords(outcomes[index].text, props.network.layout.settings)}</p>
              <p className="muted small">{HOMES[kind]}</p>
            </div>
          </li>
        ))}
      </ol>
      {fields}
    </ActionDialog>
  )
}

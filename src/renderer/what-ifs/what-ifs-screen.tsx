import { GitBranch, Plus } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { WhatIfSummary } from '../../api/what-ifs'
import { useAnswer } from '../api/queries'
import { navigate, type ScreenProps } from '../shell/navigation'
import { Badge, Button, EmptyState, formatDate, Loaded, Page, Table, type Column } from '../ui'
import { AdoptedShifts } from './adopted-shifts'
import { NamingDialog } from './naming-dialog'
import { WhatIfMap } from './what-if-map'
import { WhatIfPanel } from './what-if-panel'
import './what-ifs.css'

const COLUMNS: Column<WhatIfSummary>[] = [
  { heading: 'Name', value: ({ name }) => name },
  { heading: 'Changes', isNumeric: true, width: 84, value: ({ changes }) => changes.length },
  { heading: 'Changed', width: 108, value: ({ date }) => date, render: ({ date }) => date && formatDate(date) },
  {
    heading: 'Status',
    width: 92,
    value: ({ adoption }) => (adoption ? 'Adopted' : 'Idea'),
    render: ({ adoption }) => (adoption ? <Badge tone="good">Adopted</Badge> : <Badge>Idea</Badge>),
  },
]

/** `detail` is the what-if to show; without it, the latest. */
export function WhatIfsScreen({ network, detail }: ScreenProps): ReactNode {
  const whatIfs = useAnswer('listWhatIfs', { networkId: network.networkId })
  const [isNaming, setNaming] = useState(false)
  const add = (
    <Button variant={whatIfs.data?.length ? 'plain' : 'primary'} icon={Plus} onClick={() => setNaming(true)}>
      New what-if…
    </Button>
  )
  const actions = (
    <>
      <AdoptedShifts network={network} />
      {Boolean(whatIfs.data?.length) && add}
    </>
  )
  return (
    <Page title="What-ifs" subtitle="Your real data stays as it is until you adopt one" actions={actions}>
      <Loaded query={whatIfs}>
        {(all) =>
          all.length > 0 ? (
            <WhatIfList
              {...{ network, all }}
              selected={all.find(({ whatIfId }) => `${whatIfId}` === detail) ?? all[0]}
            />
          ) : (
            <EmptyState icon={GitBranch} title="No what-ifs yet" action={add}>
              Try more demand, a new or a closed hub, more modules or other costs, and see what it does to the plan.
            </EmptyState>
          )
        }
      </Loaded>
      {isNaming && <NamingDialog networkId={network.networkId} onClose={() => setNaming(false)} />}
    </Page>
  )
}

function WhatIfList(props: {
  network: NetworkDetails
  all: readonly WhatIfSummary[]
  selected: WhatIfSummary
}): ReactNode {
  const { network, all, selected } = props
  const details = useAnswer('getWhatIf', { whatIfId: selected.whatIfId })
  const [hubId, setHubId] = useState<string | null>(null)
  return (
    <div className="what-if-split fill">
      <div className="stack">
        <Table
          label="What-ifs"
          columns={COLUMNS}
          rows={all}
          rowKey={({ whatIfId }) => whatIfId}
          selectedKey={selected.whatIfId}
          onSelect={({ whatIfId }) => navigate('what-ifs', whatIfId, { replace: true })}
          maxHeight={200}
        />
        <WhatIfMap {...{ network, hubId }} whatIf={details.data} onPick={setHubId} />
      </div>
      <section className="card what-if-panel" aria-label="Selected what-if">
        <Loaded query={details}>
          {(whatIf) => <WhatIfPanel key={whatIf.whatIfId} {...{ network, whatIf, hubId }} />}
        </Loaded>
      </section>
    </div>
  )
}

import { GitBranch, Plus } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { WhatIfSummary } from '../../api/what-ifs'
import { useAnswer } from '../api/queries'
import { navigate, type ScreenProps } from '../shell/navigation'
import { Badge, Button, EmptyState, formatDate, Loaded, Page, t, Table, type Column } from '../ui'
import { AdoptedShifts } from './adopted-shifts'
import { NamingDialog } from './naming-dialog'
import { WhatIfMap } from './what-if-map'
import { WhatIfPanel } from './what-if-panel'
import './what-ifs.css'

const COLUMNS: Column<WhatIfSummary>[] = [
  { heading: t('ui.name'), value: ({ name }) => name },
  { heading: t('what-if-ui.changes'), isNumeric: true, width: 84, value: ({ changes }) => changes.length },
  {
    heading: t('what-if-ui.changed-on'),
    width: 108,
    value: ({ date }) => date,
    render: ({ date }) => date && formatDate(date),
  },
  {
    heading: t('ui.status'),
    width: 92,
    value: ({ adoption }) => (adoption ? t('what-if-ui.adopted') : t('what-if-ui.idea')),
    render: ({ adoption }) =>
      adoption ? <Badge tone="good">{t('what-if-ui.adopted')}</Badge> : <Badge>{t('what-if-ui.idea')}</Badge>,
  },
]

/** `detail` is the what-if to show; without it, the latest. */
export function WhatIfsScreen({ network, detail }: ScreenProps): ReactNode {
  const whatIfs = useAnswer('listWhatIfs', { networkId: network.networkId })
  const [isNaming, setNaming] = useState(false)
  const add = (
    <Button variant={whatIfs.data?.length ? 'plain' : 'primary'} icon={Plus} onClick={() => setNaming(true)}>
      {t('what-if-ui.open-new')}
    </Button>
  )
  const actions = (
    <>
      <AdoptedShifts network={network} />
      {Boolean(whatIfs.data?.length) && add}
    </>
  )
  return (
    <Page title={t('screen.what-ifs')} subtitle={t('what-if-ui.subtitle')} actions={actions}>
      <Loaded query={whatIfs}>
        {(all) =>
          all.length > 0 ? (
            <WhatIfList {...{ network, all, detail }} />
          ) : (
            <EmptyState icon={GitBranch} title={t('what-if-ui.none-yet')} action={add}>
              {t('what-if-ui.none-help')}
            </EmptyState>
          )
        }
      </Loaded>
      {isNaming && <NamingDialog networkId={network.networkId} onClose={() => setNaming(false)} />}
    </Page>
  )
}

function WhatIfList({ network, all, detail }: ScreenProps & { all: readonly WhatIfSummary[] }): ReactNode {
  const selected = all.find(({ whatIfId }) => `${whatIfId}` === detail) ?? all[0]
  const details = useAnswer('getWhatIf', { whatIfId: selected.whatIfId })
  const [hubId, setHubId] = useState<string | null>(null)
  return (
    <div className="what-if-split fill">
      <div className="stack">
        <Table
          label={t('screen.what-ifs')}
          columns={COLUMNS}
          rows={all}
          rowKey={({ whatIfId }) => whatIfId}
          selectedKey={selected.whatIfId}
          onSelect={({ whatIfId }) => navigate('what-ifs', whatIfId, { replace: true })}
          maxHeight={200}
        />
        <WhatIfMap {...{ network, hubId }} whatIf={details.data} onPick={setHubId} />
      </div>
      <section className="card what-if-panel" aria-label={t('what-if-ui.selected-what-if')}>
        <Loaded query={details}>
          {(whatIf) => <WhatIfPanel key={whatIf.whatIfId} {...{ network, whatIf, hubId }} />}
        </Loaded>
      </section>
    </div>
  )
}

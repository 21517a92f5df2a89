import { Building2, FolderOpen, Plus, type LucideIcon } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NewNetwork } from '../../api/networks'
import type { ImportProblem } from '../../model/import-mapping'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { Problems } from '../imports/problems'
import { useCommand } from '../shell/commands'
import { saveAndTell } from '../shell/downloads'
import { openNetwork } from '../shell/preferences'
import { Button, Dialog, ErrorNotice, LinkButton, Page, toastError } from '../ui'
import { chooseCaseFiles, chooseCaseFolder } from './choose-case'
import { NetworkList } from './network-list'
import { NewNetworkDialog } from './new-network-dialog'
import './start.css'

type Way = 'sample' | 'folder' | 'workbook'

const OPENERS: Record<Way, () => Promise<NewNetwork | null>> = {
  sample: () => call('openSample', {}),
  folder: chooseCaseFolder,
  workbook: chooseCaseFiles,
}

export function StartScreen(): ReactNode {
  const networks = useAnswer('listNetworks', {}).data ?? []
  const [opening, setOpening] = useState<{ way?: Way; error?: Error }>({})
  const [isCreating, setCreating] = useState(false)
  const [warned, setWarned] = useState<NewNetwork | null>(null)
  const goToPlan = ({ networkId }: NewNetwork): void => void openNetwork(networkId, 'plan').catch(toastError)

  async function open(way: Way): Promise<void> {
    if (opening.way) return
    setOpening({ way })
    try {
      const opened = await OPENERS[way]()
      if (opened?.warnings.length) setWarned(opened)
      else if (opened) await openNetwork(opened.networkId, 'plan')
      setOpening({})
    } catch (error) {
      setOpening({ error: error as Error })
    }
  }

  useCommand('open-sample', () => void open('sample'))
  useCommand('open-case', () => void open('folder'))
  useCommand('new-network', () => setCreating(true))
  const opener = (way: Way): { isBusy: boolean; onClick: () => void } => ({
    isBusy: opening.way === way,
    onClick: () => void open(way),
  })
  const saveTemplate = (): void => void call('exportTemplate', {}).then(saveAndTell).catch(toastError)

  return (
    <Page title="Start" className="start">
      <p className="start-lead">
        hubshift turns your carrier’s spreadsheets into next week’s work orders: which locker modules to move, and
        where, at the least expected cost. Everything stays on this computer.
      </p>
      <div className="start-ways">
        <StartWay
          icon={Building2}
          title="Try it out"
          about="A made-up city with more than a year of parcels, ready to plan. Nothing you do there touches your own data."
        >
          <Button variant={networks.length === 0 ? 'primary' : 'plain'} {...opener('sample')}>
            Open the sample city
          </Button>
        </StartWay>
        <StartWay
          icon={Plus}
          title="Set up your network"
          about="Bring a list of your hubs and one export from your carrier, as Excel or CSV. Then answer a few questions."
        >
          <Button onClick={() => setCreating(true)}>New network…</Button>
        </StartWay>
        <StartWay
          icon={FolderOpen}
          title="Open a case"
          about={
            <>
              A whole network as a folder of tables or one workbook, from a colleague or from our{' '}
              <LinkButton onClick={saveTemplate}>blank template</LinkButton>.
            </>
          }
        >
          <Button {...opener('folder')}>Open a folder…</Button>
          <Button {...opener('workbook')}>Open a workbook…</Button>
        </StartWay>
      </div>
      <ErrorNotice error={opening.error} />
      {networks.length > 0 && <NetworkList networks={networks} />}
      {isCreating && <NewNetworkDialog onClose={() => setCreating(false)} />}
      {warned && <CaseWarnings warnings={warned.warnings} onClose={() => goToPlan(warned)} />}
    </Page>
  )
}

function StartWay(props: { icon: LucideIcon; title: string; about: ReactNode; children: ReactNode }): ReactNode {
  return (
    <section className="card start-way">
      <props.icon aria-hidden />
      <h2>{props.title}</h2>
      <p className="muted">{props.about}</p>
      <div className="row">{props.children}</div>
    </section>
  )
}

function CaseWarnings({ warnings, onClose }: { warnings: readonly ImportProblem[]; onClose: () => void }): ReactNode {
  const footer = (
    <Button type="submit" variant="primary" className="push">
      Continue
    </Button>
  )
  return (
    <Dialog
      title="The case is open, with some things to know"
      size="medium"
      {...{ footer, onClose }}
      onSubmit={onClose}
    >
      <Problems problems={warnings} showsFile />
    </Dialog>
  )
}

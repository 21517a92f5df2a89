import { Building2, FolderOpen, Plus, type LucideIcon } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NewNetwork } from '../../api/networks'
import type { ImportProblem } from '../../model/import-mapping'
import { msg } from '../../model/message'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { Problems } from '../imports/problems'
import { useCommand } from '../shell/commands'
import { saveAndNotify } from '../shell/downloads'
import { openNetwork } from '../shell/preferences'
import { Button, Dialog, ErrorNotice, LinkButton, Page, rich, t, toastError } from '../ui'
import { chooseCaseFiles, chooseCaseFolder } from './choose-case'
import { NetworkList } from './network-list'
import { NewNetworkDialog } from './new-network-dialog'
import './start.css'

type Source = 'sample' | 'folder' | 'workbook'

const OPENERS: Record<Source, () => Promise<NewNetwork | null>> = {
  sample: () => call('openSample', {}),
  folder: chooseCaseFolder,
  workbook: chooseCaseFiles,
}

export function StartScreen(): ReactNode {
  const networks = useAnswer('listNetworks', {}).data ?? []
  const [opening, setOpening] = useState<{ source?: Source; error?: Error }>({})
  const [isCreating, setCreating] = useState(false)
  const [warned, setWarned] = useState<NewNetwork | null>(null)
  const goToPlan = ({ networkId }: NewNetwork): void => void openNetwork(networkId, 'plan').catch(toastError)

  async function open(source: Source): Promise<void> {
    if (opening.source) return
    setOpening({ source })
    try {
      const opened = await OPENERS[source]()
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
  const opener = (source: Source): { isBusy: boolean; onClick: () => void } => ({
    isBusy: opening.source === source,
    onClick: () => void open(source),
  })

  return (
    <Page title={t('screen.start')} className="start">
      <p className="start-lead">{t('start.lead')}</p>
      <div className="start-ways">
        <StartCard icon={Building2} topic="sample">
          <Button variant={networks.length === 0 ? 'primary' : 'plain'} {...opener('sample')}>
            {t('start.sample.action')}
          </Button>
        </StartCard>
        <StartCard icon={Plus} topic="own">
          <Button onClick={() => setCreating(true)}>{t('start.new-network')}</Button>
        </StartCard>
        <StartCard icon={FolderOpen} topic="case">
          <Button {...opener('folder')}>{t('start.case.folder')}</Button>
          <Button {...opener('workbook')}>{t('start.case.workbook')}</Button>
        </StartCard>
      </div>
      <ErrorNotice error={opening.error} />
      {networks.length > 0 && <NetworkList networks={networks} />}
      {isCreating && <NewNetworkDialog onClose={() => setCreating(false)} />}
      {warned && <CaseWarnings warnings={warned.warnings} onClose={() => goToPlan(warned)} />}
    </Page>
  )
}

function StartCard(props: { icon: LucideIcon; topic: 'sample' | 'own' | 'case'; children: ReactNode }): ReactNode {
  const saveTemplate = (): void => void call('exportTemplate', {}).then(saveAndNotify).catch(toastError)
  const template = (words: ReactNode): ReactNode => <LinkButton onClick={saveTemplate}>{words}</LinkButton>
  return (
    <section className="card start-way">
      <props.icon aria-hidden />
      <h2>{t(`start.${props.topic}.title`)}</h2>
      <p className="muted">{rich(msg(`start.${props.topic}.about`), { template })}</p>
      <div className="row">{props.children}</div>
    </section>
  )
}

function CaseWarnings({ warnings, onClose }: { warnings: readonly ImportProblem[]; onClose: () => void }): ReactNode {
  const footer = (
    <Button type="submit" variant="primary" className="push">
      {t('start.case.continue')}
    </Button>
  )
  return (
    <Dialog title={t('start.case.warnings')} size="medium" {...{ footer, onClose }} onSubmit={onClose}>
      <Problems problems={warnings} showsFile />
    </Dialog>
  )
}

import { FlaskConical, Play } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { StudySummary } from '../../api/studies'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { navigate } from '../shell/navigation'
import { Button, EmptyState, Loaded, Notice, say, t } from '../ui'
import { SaveMenu } from './save-menu'
import { StudyDialog } from './study-dialog'
import { StudyFindings } from './study-findings'
import { UnfinishedRun } from './unfinished-run'
import { placeOfStudy, wordsFor } from './presentation'

interface StudyPanelProps {
  readonly network: NetworkDetails
  readonly study: StudySummary
  /** The study that is running, which may be another. */
  readonly running: StudySummary | undefined
}

export function StudyPanel({ network, study, running }: StudyPanelProps): ReactNode {
  const { question, lack, unfinished, finished } = study
  const key = { networkId: network.networkId, study: study.name }
  const result = useAnswer('getStudyResult', finished && key)
  const [isAsking, setAsking] = useState(false)
  const canStart = !lack && !running
  const isNext = !unfinished && (!finished || finished.changes !== null)
  const run = (
    <Button variant={isNext ? 'primary' : 'plain'} icon={Play} disabled={!canStart} onClick={() => setAsking(true)}>
      {finished ? t('study-screen.run-again') : t('study-screen.run')}
    </Button>
  )
  return (
    <section className="card study-panel" aria-label={say(study.title)}>
      <header className="card-header">
        <div>
          <h2>{say(question)}</h2>
        </div>
        <div className="row push">
          {finished && <SaveMenu write={(formats) => call('exportStudy', { ...key, formats })} />}
          {run}
        </div>
      </header>
      {lack && (
        <Notice
          tone="warning"
          action={<Button onClick={() => navigate('data', 'files')}>{t('study-screen.go-to-data')}</Button>}
        >
          {say(lack)}
        </Notice>
      )}
      {!lack && running && running !== study && (
        <Notice
          action={
            <Button onClick={() => navigate(...placeOfStudy(running.name))}>{t('study-screen.show-running')}</Button>
          }
        >
          {t('study-screen.one-at-a-time', { title: running.title })}
        </Notice>
      )}
      {unfinished && <UnfinishedRun {...key} run={unfinished} canStart={canStart} />}
      {finished?.changes && (
        <Notice tone="warning" title={t('study-screen.outdated')}>
          {t('study-screen.changed-since', { changes: finished.changes })}
        </Notice>
      )}
      {finished ? (
        <Loaded query={result}>
          {(found) =>
            found && <StudyFindings result={found} settings={network.layout.settings} {...{ study, finished }} />
          }
        </Loaded>
      ) : (
        <EmptyState icon={FlaskConical} title={t('study-screen.no-result')}>
          {wordsFor(study).about} {t('study-screen.runs-in-background')}
        </EmptyState>
      )}
      {isAsking && <StudyDialog network={network} study={study} onClose={() => setAsking(false)} />}
    </section>
  )
}

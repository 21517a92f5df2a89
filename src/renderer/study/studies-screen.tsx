import { CircleAlert, CircleCheck, CirclePause, History } from 'lucide-react'
import type { ReactNode } from 'react'
import type { StudySummary } from '../../api/studies'
import { useAnswer } from '../api/queries'
import { navigate, type ScreenProps } from '../shell/navigation'
import { Loaded, Page, say, Spinner, t } from '../ui'
import { StudyPanel } from './study-panel'
import { groupOf, STUDY_GROUPS, wordsFor } from './presentation'
import './studies.css'

/** `detail` is a study's name. */
export function StudiesScreen({ network, detail }: ScreenProps): ReactNode {
  const query = useAnswer('listStudies', { networkId: network.networkId })
  return (
    <Page title={t('screen.studies')} subtitle={t('study-screen.subtitle')}>
      <Loaded query={query}>
        {(studies) => {
          const running = studies.find(({ unfinished }) => unfinished?.status === 'running')
          const chosen = studies.find(({ name }) => name === detail) ?? studies[0]
          return (
            <div className="studies-split fill">
              <StudyList studies={studies} chosen={chosen} />
              <StudyPanel key={chosen.name} network={network} study={chosen} running={running} />
            </div>
          )
        }}
      </Loaded>
    </Page>
  )
}

function StudyList({ studies, chosen }: { studies: readonly StudySummary[]; chosen: StudySummary }): ReactNode {
  return (
    <section className="card study-list" aria-label={t('screen.studies')}>
      {STUDY_GROUPS.map((group) => (
        <div key={group} role="group" aria-label={t(`study-screen.group.${group}`)}>
          <p className="muted small">{t(`study-screen.group.${group}`)}</p>
          {studies
            .filter((study) => groupOf(study) === group)
            .map((study) => (
              <button
                key={study.name}
                aria-current={study === chosen || undefined}
                onClick={() => navigate('studies', study.name, { replace: true })}
              >
                <span className="fill">
                  <strong>{say(study.title)}</strong> <span className="muted small">{wordsFor(study).gist}</span>
                </span>
                <StatusIcon study={study} />
              </button>
            ))}
        </div>
      ))}
    </section>
  )
}

function StatusIcon({ study: { unfinished, finished } }: { study: StudySummary }): ReactNode {
  const mark = (label: string, icon: ReactNode): ReactNode => (
    <span className="muted" role="img" aria-label={label} title={label}>
      {icon}
    </span>
  )
  if (unfinished?.status === 'running') return mark(t('study-screen.status.running'), <Spinner />)
  if (unfinished?.status === 'failed') return mark(t('study-screen.status.failed'), <CircleAlert />)
  if (unfinished) return mark(t('study-screen.status.unfinished'), <CirclePause />)
  if (finished?.changes) return mark(t('study-screen.status.outdated'), <History />)
  return finished && mark(t('study-screen.status.finished'), <CircleCheck />)
}

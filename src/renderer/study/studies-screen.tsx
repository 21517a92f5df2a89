import { CircleAlert, CircleCheck, CirclePause, History } from 'lucide-react'
import type { ReactNode } from 'react'
import type { StudySummary } from '../../api/studies'
import { useAnswer } from '../api/queries'
import { navigate, type ScreenProps } from '../shell/navigation'
import { Loaded, Page, Spinner } from '../ui'
import { StudyPanel } from './study-panel'
import { GROUPS, wordsFor } from './study-words'
import './studies.css'

/** `detail` is a study's name. */
export function StudiesScreen({ network, detail }: ScreenProps): ReactNode {
  const query = useAnswer('listStudies', { networkId: network.networkId })
  return (
    <Page title="Studies" subtitle="Questions about your own network. They change no plan, order or stock.">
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
    <section className="card study-list" aria-label="Studies">
      {GROUPS.map((group) => (
        <div key={group} role="group" aria-label={group}>
          <p className="muted small">{group}</p>
          {studies
            .filter((study) => wordsFor(study).group === group)
            .map((study) => (
              <button
                key={study.name}
                aria-current={study === chosen || undefined}
                onClick={() => navigate('studies', study.name, { replace: true })}
              >
                <span className="fill">
                  <strong>{study.title}</strong> <span className="muted small">{wordsFor(study).gist}</span>
                </span>
                <Standing study={study} />
              </button>
            ))}
        </div>
      ))}
    </section>
  )
}

function Standing({ study: { unfinished, finished } }: { study: StudySummary }): ReactNode {
  const mark = (label: string, icon: ReactNode): ReactNode => (
    <span className="muted" role="img" aria-label={label} title={label}>
      {icon}
    </span>
  )
  if (unfinished?.status === 'running') return mark('Running', <Spinner />)
  if (unfinished?.status === 'failed') return mark('Failed', <CircleAlert />)
  if (unfinished) return mark('Unfinished', <CirclePause />)
  if (finished?.changes) return mark('From older data', <History />)
  return finished && mark('Has a result', <CircleCheck />)
}

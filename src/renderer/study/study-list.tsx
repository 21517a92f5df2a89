import { CircleAlert, CircleCheck, CirclePause, History } from 'lucide-react'
import type { ReactNode } from 'react'
import type { StudySummary } from '../../api/studies'
import { navigate } from '../shell/navigation'
import { Disclosure, say, Spinner, t } from '../ui'
import { Question, QuestionGroup } from '../what-ifs/question-list'
import { groupOf, placeOfStudy, STUDY_GROUPS, wordsFor } from './presentation'
import './studies.css'

/** The studies' part of the list on What-ifs. */
export function StudyList({ studies, chosen }: { studies: readonly StudySummary[]; chosen?: StudySummary }): ReactNode {
  return STUDY_GROUPS.map((group) => {
    const title = t(`study-screen.group.${group}`)
    const members = studies.filter((study) => groupOf(study) === group)
    const questions = members.map((study) => (
      <Question
        key={study.name}
        title={say(study.title)}
        gist={wordsFor(study).gist}
        isChosen={study === chosen}
        status={<StatusIcon study={study} />}
        onChoose={() => navigate(...placeOfStudy(study.name), { replace: study.name !== 'fleet' })}
      />
    ))
    return group === 'research' ? (
      <Disclosure key={group} summary={title} isOpen={members.some((study) => study === chosen)}>
        <div>{questions}</div>
      </Disclosure>
    ) : (
      <QuestionGroup key={group} title={title}>
        {questions}
      </QuestionGroup>
    )
  })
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

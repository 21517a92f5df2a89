import { GitBranch, Plus } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { useAnswer } from '../api/queries'
import { navigate, type ScreenProps } from '../shell/navigation'
import { StudyList } from '../study/study-list'
import { StudyPanel } from '../study/study-panel'
import { Button, EmptyState, Loaded, Page, t } from '../ui'
import { AdoptedShifts } from './adopted-shifts'
import { NamingDialog } from './naming-dialog'
import { PlanQuestions, useAskedRun } from './plan-questions'
import { Question, QuestionGroup } from './question-list'
import { WhatIfMap } from './what-if-map'
import { WhatIfPanel } from './what-if-panel'
import './what-ifs.css'

/**
 * The one place for every "what if": the planner's own changes, a plan's trade-offs, and the studies. `detail` is a
 * what-if's id, a study's name, or the run that the planner came from. Without it, the latest what-if is shown.
 */
export function WhatIfsScreen({ network, detail }: ScreenProps): ReactNode {
  const { networkId } = network
  const whatIfs = useAnswer('listWhatIfs', { networkId })
  const studies = useAnswer('listStudies', { networkId })
  const run = useAskedRun(networkId, detail)
  const [isNaming, setNaming] = useState(false)
  const [own, allStudies] = [whatIfs.data ?? [], studies.data ?? []]
  const study = allStudies.find(({ name }) => name === detail)
  const running = allStudies.find(({ unfinished }) => unfinished?.status === 'running')
  const withId = (id: number | undefined): (typeof own)[number] | undefined =>
    own.find(({ whatIfId }) => whatIfId === id)
  const whatIf = study ? undefined : (withId(Number(detail)) ?? withId(run?.whatIf?.whatIfId) ?? own.at(0))
  const isEmpty = !study && !whatIf
  const add = (
    <Button variant={isEmpty ? 'primary' : 'plain'} icon={Plus} onClick={() => setNaming(true)}>
      {t('what-if-ui.open-new')}
    </Button>
  )
  const actions = (
    <>
      <AdoptedShifts network={network} />
      {!isEmpty && add}
    </>
  )
  const content = (): ReactNode => (
    <div className="questions-split fill">
      <section className="card question-list" aria-label={t('what-if-ui.questions')}>
        {own.length > 0 && (
          <QuestionGroup title={t('what-if-ui.own')}>
            {own.map(({ whatIfId, name, changes, adoption }) => (
              <Question
                key={whatIfId}
                title={name}
                gist={t('what-if-ui.own-gist', { count: changes.length, isAdopted: adoption !== null })}
                isChosen={whatIfId === whatIf?.whatIfId}
                onChoose={() => navigate('what-ifs', whatIfId, { replace: true })}
              />
            ))}
          </QuestionGroup>
        )}
        <PlanQuestions run={run} />
        <StudyList studies={allStudies} chosen={study} />
      </section>
      {study && <StudyPanel key={study.name} {...{ network, study, running }} />}
      {whatIf && <WhatIfView network={network} whatIfId={whatIf.whatIfId} />}
      {isEmpty && (
        <EmptyState icon={GitBranch} title={t('what-if-ui.none-yet')} action={add}>
          {t('what-if-ui.none-help')}
        </EmptyState>
      )}
    </div>
  )
  return (
    <Page title={t('screen.what-ifs')} subtitle={t('what-if-ui.subtitle')} actions={actions}>
      <Loaded<unknown> query={whatIfs.data ? studies : whatIfs}>{content}</Loaded>
      {isNaming && <NamingDialog networkId={networkId} onClose={() => setNaming(false)} />}
    </Page>
  )
}

function WhatIfView({ network, whatIfId }: { network: NetworkDetails; whatIfId: number }): ReactNode {
  const details = useAnswer('getWhatIf', { whatIfId })
  const [hubId, setHubId] = useState<string | null>(null)
  return (
    <div className="what-if-split">
      <div className="stack">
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

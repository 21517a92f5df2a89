import type { ReactNode } from 'react'
import { ApiError } from '../../api/errors'
import type { UnfinishedStudy } from '../../api/studies'
import { useAction, useAnswer } from '../api/queries'
import { Button, counted, ErrorNotice, Notice, ProgressBar, toastError } from '../ui'

interface StudyKey {
  readonly networkId: number
  readonly study: string
}

/** A study under way, or one that was stopped and can go on. */
export function UnfinishedRun(props: StudyKey & { run: UnfinishedStudy; canStart: boolean }): ReactNode {
  const { run, canStart, ...key } = props
  const { status, done, total, failure, changes, options } = run
  const start = useAction('startStudy')
  const discard = useAction('discardStudy')
  if (status === 'running') return <Progress {...key} />
  // The same options on the same data would be refused in the same way.
  const isRefused = failure?.code === 'bad-input' && !changes
  const actions = (
    <div className="row study-actions">
      <Button onClick={() => discard.mutate(key, { onError: toastError })}>{done > 0 ? 'Discard' : 'Dismiss'}</Button>
      {!isRefused && (
        <Button
          variant="primary"
          disabled={!canStart}
          isBusy={start.isPending}
          onClick={() => start.mutate({ ...key, ...options }, { onError: toastError })}
        >
          {changes ? 'Start over' : 'Resume'}
        </Button>
      )}
    </div>
  )
  if (failure) {
    const error = new ApiError(failure.code, `The study could not finish. ${failure.message}`, failure.problems)
    return <ErrorNotice error={error} action={actions} />
  }
  const title =
    done > 0 ? `Stopped after ${done} of ${counted(total, 'step')}.` : 'Stopped before its first step ended.'
  return (
    <Notice title={title} action={actions}>
      {done > 0 && (changes ? `Since then ${changes}, so it must start over.` : 'Resume goes on from there.')}
    </Notice>
  )
}

function Progress(key: StudyKey): ReactNode {
  const jobs = useAnswer('listJobs', {}).data
  const { progress, share } = jobs?.find((job) => job.networkId === key.networkId && job.study === key.study) ?? {}
  const stop = useAction('stopStudy')
  return (
    <div className="study-progress">
      <p className="truncate figures">
        <strong role="status">
          {progress ? `Step ${progress.done + 1} of ${progress.total}: ${progress.step}` : 'Getting ready…'}
        </strong>{' '}
        <span className="muted">{progress?.detail && `(${progress.detail})`}</span>
      </p>
      <Button isBusy={stop.isPending} onClick={() => stop.mutate(key, { onError: toastError })}>
        Cancel
      </Button>
      <ProgressBar label="Steps finished" share={share || undefined} />
      <p className="muted small">Finished steps are kept, so you can cancel or close hubshift and resume later.</p>
    </div>
  )
}

import type { ReactNode } from 'react'
import { ApiError } from '../../api/errors'
import type { UnfinishedStudy } from '../../api/studies'
import { msg } from '../../model/message'
import { useAction, useAnswer } from '../api/queries'
import { Button, ErrorNotice, Notice, ProgressBar, say, t, toastError } from '../ui'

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
      <Button onClick={() => discard.mutate(key, { onError: toastError })}>
        {done > 0 ? t('study-screen.unfinished.discard') : t('study-screen.unfinished.dismiss')}
      </Button>
      {!isRefused && (
        <Button
          variant="primary"
          disabled={!canStart}
          isBusy={start.isPending}
          onClick={() => start.mutate({ ...key, ...options }, { onError: toastError })}
        >
          {changes ? t('study-screen.unfinished.start-over') : t('study-screen.unfinished.resume')}
        </Button>
      )}
    </div>
  )
  if (failure) {
    const error = new ApiError(
      failure.code,
      msg('study-screen.unfinished.failed', { reason: failure.message }),
      failure.problems,
    )
    return <ErrorNotice error={error} action={actions} />
  }
  return (
    <Notice title={t('study-screen.unfinished.stopped', { done, total })} action={actions}>
      {done > 0 &&
        (changes ? t('study-screen.unfinished.changed-since', { changes }) : t('study-screen.unfinished.resumes'))}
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
          {progress
            ? t('study-screen.unfinished.step', {
                number: progress.done + 1,
                total: progress.total,
                step: progress.step,
              })
            : t('study-screen.unfinished.starting')}
        </strong>{' '}
        <span className="muted">{progress?.detail && `(${say(progress.detail)})`}</span>
      </p>
      <Button isBusy={stop.isPending} onClick={() => stop.mutate(key, { onError: toastError })}>
        {t('ui.cancel')}
      </Button>
      <ProgressBar label={t('study-screen.unfinished.progress')} share={share || undefined} />
      <p className="muted small">{t('study-screen.unfinished.steps-kept')}</p>
    </div>
  )
}

import { X } from 'lucide-react'
import type { ReactNode } from 'react'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { IconButton, ProgressBar, say, t, toastError } from '../ui'

/** All long work shows here, whichever screen began it, and can be cancelled here. */
export function RunningJobs(): ReactNode {
  const jobs = useAnswer('listJobs', {}).data ?? []
  return (
    <div className="jobs">
      {jobs.map(({ jobId, kind, label, share }) => (
        <div key={jobId} className="job">
          <span className="small">{say(label)}</span>
          <IconButton
            label={t('shell.end-job', { kind, label })}
            icon={X}
            size="small"
            onClick={() => void call('cancelJob', { jobId }).catch(toastError)}
          />
          <ProgressBar label={say(label)} share={share} />
        </div>
      ))}
    </div>
  )
}

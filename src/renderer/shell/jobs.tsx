import { X } from 'lucide-react'
import type { ReactNode } from 'react'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { IconButton, ProgressBar, toastError } from '../ui'

/** All long work shows here, whichever screen began it, and can be cancelled here. */
export function RunningJobs(): ReactNode {
  const jobs = useAnswer('listJobs', {}).data ?? []
  return (
    <div className="jobs">
      {jobs.map(({ jobId, kind, label, share }) => (
        <div key={jobId} className="job">
          <span className="small">{label}</span>
          <IconButton
            label={`${kind === 'plan' ? 'Stop' : 'Cancel'}: ${label}`}
            icon={X}
            size="small"
            onClick={() => void call('cancelJob', { jobId }).catch(toastError)}
          />
          <ProgressBar label={label} share={share} />
        </div>
      ))}
    </div>
  )
}

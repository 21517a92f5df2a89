import type { z } from 'zod'
import { ApiError, type Failure } from '../../api/errors'
import { InputError, type Problem } from '../../model/problems'
import { WorkspaceRefusal } from '../../store/refusals'
import { JobStopped } from '../../jobs/run-job'

const MAX_PROBLEMS = 50

export function found<Value>(value: Value | undefined, what: string): Value {
  if (value === undefined) throw new ApiError('not-found', `${what} is not there. It may have been deleted.`)
  return value
}

export function conflict(message: string): ApiError {
  return new ApiError('conflict', message)
}

/** A refusal of one field of a form. */
export function badField(column: string, message: string): ApiError {
  return new ApiError('bad-input', message, [{ severity: 'error', column, message }])
}

/** Our own schemas' messages name what would be accepted, in lower case; zod's are whole sentences. */
export function badRequest({ issues }: z.ZodError): ApiError {
  const problems = issues.slice(0, MAX_PROBLEMS).map(({ path, message }): Problem => ({
    severity: 'error',
    column: path.join('.'),
    message: /^[a-z]/.test(message) ? `Enter ${message}.` : `${message}.`,
  }))
  const lines = problems.map(({ column, message }) => (column ? `${column}: ${message}` : message))
  return new ApiError('bad-input', lines.join('\n'), problems)
}

export function failureOf(error: unknown): Failure {
  if (error instanceof ApiError) return { code: error.code, message: error.text, problems: error.problems }
  if (error instanceof WorkspaceRefusal && error.isLoss) return { code: 'damaged', message: error.text, problems: [] }
  if (error instanceof InputError) return { code: 'bad-input', message: error.text, problems: error.problems }
  if (error instanceof JobStopped) return { code: 'cancelled', message: 'Cancelled.', problems: [] }
  const cause = (error instanceof Error ? error.message : String(error)).replace(/\.?$/, '.')
  return { code: 'fault', message: `${cause} Your data is as it was. The log has the details.`, problems: [] }
}

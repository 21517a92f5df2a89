import type { z } from 'zod'
import { ApiError, type Failure } from '../../api/errors'
import { acceptedIn } from '../../model/accepts'
import { listOf, msg, type Message } from '../../model/message'
import { InputError, type Problem } from '../../model/problems'
import { WorkspaceRefusal } from '../../store/refusals'
import { JobStopped } from '../../jobs/run-job'

const MAX_PROBLEMS = 50

/** `what` is one of the `missing.` codes, such as "That run". */
export function found<Value>(value: Value | undefined, what: Message): Value {
  if (value === undefined) throw new ApiError('not-found', msg('missing.sentence', { what }))
  return value
}

export function conflict(message: Message): ApiError {
  return new ApiError('conflict', message)
}

/** A refusal of one field of a form. */
export function badField(column: string, message: Message): ApiError {
  return new ApiError('bad-input', message, [{ severity: 'error', column, message }])
}

/** Our own schemas name what they would accept. zod's own issues are whole sentences. */
export function badRequest({ issues }: z.ZodError): ApiError {
  const problems = issues.slice(0, MAX_PROBLEMS).map((issue): Problem => {
    const accepted = acceptedIn(issue)
    const message = accepted ? msg('request.enter', { accepted }) : msg('request.zod', { sentence: issue.message })
    return { severity: 'error', column: issue.path.join('.'), message }
  })
  const lines = problems.map(({ column, message }) =>
    column ? msg('request.field', { path: column, name: column.match(/[a-z]\w*/gi)?.at(-1), message }) : message,
  )
  return new ApiError('bad-input', listOf(lines, 'lines'), problems)
}

export function failureOf(error: unknown): Failure {
  if (error instanceof ApiError) return { code: error.code, message: error.text, problems: error.problems }
  if (error instanceof WorkspaceRefusal && error.isLoss) return { code: 'damaged', message: error.text, problems: [] }
  if (error instanceof InputError) return { code: 'bad-input', message: error.text, problems: error.problems }
  if (error instanceof JobStopped) return { code: 'cancelled', message: msg('request.cancelled'), problems: [] }
  const cause = (error instanceof Error ? error.message : String(error)).replace(/\.?$/, '.')
  return { code: 'fault', message: msg('request.fault', { cause }), problems: [] }
}

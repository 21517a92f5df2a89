/** The entry of a job's process. Its launcher kills it on hearing the outcome, unless it is a desk, which is given more. */
import { InputError } from '../model/problems'
import { JOBS, type JobKind } from './job-table'
import type { FromJob, JobContext, ToJob } from './protocol'

interface Channel {
  send(message: FromJob): Promise<void>
  listen(onMessage: (message: ToJob) => void): void
}

/** What Electron adds to `process` in a utility process. */
interface ParentPort {
  postMessage(message: FromJob): void
  on(event: 'message', listener: (message: { data: ToJob }) => void): void
}

function utilityProcessChannel(port: ParentPort): Channel {
  return {
    send: async (message) => port.postMessage(message),
    listen: (onMessage) => port.on('message', ({ data }) => onMessage(data)),
  }
}

function childProcessChannel(): Channel {
  // `process.exit` would wait for any thread that is inside a native solve.
  const die = (): void => void process.kill(process.pid, 'SIGKILL')
  process.on('disconnect', die)
  // Ctrl-C reaches the whole process group. The launcher decides what it means.
  process.on('SIGINT', () => {})
  return {
    send: (message) =>
      new Promise((resolve) => process.send?.(message, undefined, {}, (error) => (error ? die() : resolve()))),
    listen: (onMessage) => process.on('message', onMessage),
  }
}

async function outcomeOf(kind: JobKind, request: unknown, context: JobContext<unknown, unknown>): Promise<FromJob> {
  try {
    const load: () => Promise<unknown> = JOBS[kind]
    const work = (await load()) as (request: unknown, context: unknown) => unknown
    return { type: 'result', result: await work(request, context) }
  } catch (error) {
    if (error instanceof InputError) return { type: 'refusal', problems: error.problems }
    return error instanceof Error
      ? { type: 'fault', message: error.message, stack: error.stack }
      : { type: 'fault', message: String(error) }
  }
}

const { parentPort } = process as unknown as { parentPort?: ParentPort }
const channel = parentPort ? utilityProcessChannel(parentPort) : childProcessChannel()
const parts: unknown[] = []

channel.listen((message) => {
  if (message.type === 'part') {
    parts.push(message.part)
    return
  }
  const report = (event: unknown): Promise<void> => channel.send({ type: 'event', event })
  const context = { installation: message.installation, parts: parts.splice(0), report }
  void outcomeOf(message.kind as JobKind, message.request, context).then(channel.send)
})

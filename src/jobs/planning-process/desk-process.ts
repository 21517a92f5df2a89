import type { JobLauncher, JobListener, JobProcess } from '../protocol'

/**
 * A launcher that runs one job after another in the same process. The process outlives a job that answers, and is
 * killed with one that fails or is stopped; the next job then starts another.
 */
export class DeskProcess implements JobLauncher {
  private process?: JobProcess
  private listener?: JobListener
  private hasAnswered = false

  constructor(private readonly launcher: JobLauncher) {}

  get installation(): JobLauncher['installation'] {
    return this.launcher.installation
  }

  /** Whether the process has given a result, and so holds its case. */
  get isWarm(): boolean {
    return this.hasAnswered
  }

  launch(listener: JobListener): JobProcess {
    const process = (this.process ??= this.start())
    let isReusable = false
    this.listener = {
      onMessage: (message) => {
        this.hasAnswered ||= message.type === 'result'
        isReusable = this.hasAnswered && (message.type === 'result' || message.type === 'refusal')
        listener.onMessage(message)
      },
      onExit: listener.onExit,
    }
    const kill = (): void => {
      if (this.process !== process) return
      this.listener = undefined
      if (!isReusable) this.end()
    }
    return { send: (message) => process.send(message), kill }
  }

  end(): void {
    this.process?.kill()
    this.forget('it was stopped')
  }

  private start(): JobProcess {
    const process = this.launcher.launch({
      onMessage: (message) => this.process === process && this.listener?.onMessage(message),
      onExit: (how) => this.process === process && this.forget(how),
    })
    return process
  }

  private forget(how: string): void {
    const { listener } = this
    this.process = this.listener = undefined
    this.hasAnswered = false
    listener?.onExit(how)
  }
}

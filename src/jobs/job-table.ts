import type { JobContext } from './protocol'

/** Every kind of job: `(request, context) => result`. Each is loaded on demand, so that a job starts quickly. */
export const JOBS = {
  plan: async () => (await import('./plan/plan-job')).planJob,
  desk: async () => (await import('./planning-process/desk-job')).deskJob,
  engine: async () => (await import('./engine-job')).engineJob,
  exportModel: async () => (await import('./plan/export-model-job')).exportModelJob,
  study: async () => (await import('./studies/study-job')).studyJob,
  exportStudy: async () => (await import('./studies/export-job')).exportStudyJob,
  checkCopy: async () => (await import('./check-copy-job')).checkCopyJob,
  tradeOff: async () => (await import('./trade-off-job')).tradeOffJob,
  sample: async () => (await import('./cases/sample-job')).sampleJob,
  outlook: async () => (await import('./demand-jobs')).outlookJob,
  review: async () => (await import('./demand-jobs')).reviewJob,
  backtest: async () => (await import('./demand-jobs')).backtestJob,
  preview: async () => (await import('./preview-job')).previewJob,
  readCase: async () => (await import('./cases/case-jobs')).readCaseJob,
  writeCase: async () => (await import('./cases/case-jobs')).writeCaseJob,
  exportOrders: async () => (await import('./work-orders-job')).exportOrdersJob,
}

export type JobKind = keyof typeof JOBS

type Signature<Kind extends JobKind> = (typeof JOBS)[Kind] extends () => Promise<
  (request: infer Request, context: JobContext<infer Event, infer Part>) => infer Result
>
  ? { request: Request; event: Event; part: Part; result: Awaited<Result> }
  : never

export type JobRequest<Kind extends JobKind> = Signature<Kind>['request']
export type JobEvent<Kind extends JobKind> = Signature<Kind>['event']
export type JobPart<Kind extends JobKind> = Signature<Kind>['part']
export type JobResult<Kind extends JobKind> = Signature<Kind>['result']

import type { Desk } from './desk-job'

/** Every kind of request that a desk answers: `(request, desk) => result`. */
export const DESK_WORK = {
  planWithoutRules: async () => (await import('../plan/plan-without-rules')).planWithoutRules,
  priceChanges: async () => (await import('../edits/edit-work')).priceChanges,
  warmUp: async () => (await import('./warm-up')).warmUp,
  whyMoves: async () => (await import('../reasons/desk-work')).whyMoves,
  whyWeek: async () => (await import('../reasons/why-week')).whyWeek,
  whyHubs: async () => (await import('../reasons/desk-work')).whyHubs,
}

export type DeskKind = keyof typeof DESK_WORK

type Signature<Kind extends DeskKind> = (typeof DESK_WORK)[Kind] extends () => Promise<
  (request: infer Request, desk: Desk<infer Event>) => infer Result
>
  ? { request: Request; event: Event; result: Awaited<Result> }
  : never

export type DeskRequest<Kind extends DeskKind> = Signature<Kind>['request']
export type DeskEvent<Kind extends DeskKind> = Signature<Kind>['event']
export type DeskResult<Kind extends DeskKind> = Signature<Kind>['result']

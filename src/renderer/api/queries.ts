/** The contract as React hooks. What is on screen is asked for again whenever the app says that it has changed. */
import {
  QueryClient,
  skipToken,
  useMutation,
  useQuery,
  type UseMutationResult,
  type UseQueryOptions,
  type UseQueryResult,
} from '@tanstack/react-query'
import type { Answer, CallName, Request } from '../../api/contract'
import type { ApiError } from '../../api/errors'
import { localToday } from '../../model/calendar'
import { call, onEvent } from './client'

/** `networkMode`, or nothing would run on a laptop that is offline. */
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: { staleTime: Infinity, retry: false, networkMode: 'always' },
    mutations: { networkMode: 'always' },
  },
})

async function refresh(): Promise<void> {
  // A first fetch that is still under way would otherwise be left to bring what was true before the change.
  await queryClient.cancelQueries()
  await queryClient.invalidateQueries()
}

// A week can come to be over while the app stays open.
let shownDay = localToday()
setInterval(() => {
  if (shownDay !== localToday()) void refresh()
  shownDay = localToday()
}, 60_000)

onEvent('changed', () => void refresh())
onEvent('backups', () => {
  for (const name of ['getSafety', 'listBackups']) void queryClient.invalidateQueries({ queryKey: [name] })
})
onEvent('restored', () => location.reload())
onEvent('jobs', ({ jobs }) => queryClient.setQueryData(['listJobs', {}], jobs))

/** A call that only reads. With a null request it waits. */
export function useAnswer<Name extends CallName>(
  name: Name,
  request: Request<Name> | null,
  options?: Pick<UseQueryOptions<Answer<Name>, ApiError>, 'placeholderData' | 'gcTime'>,
): UseQueryResult<Answer<Name>, ApiError> {
  return useQuery<Answer<Name>, ApiError>({
    ...options,
    queryKey: [name, request],
    queryFn: request === null ? skipToken : ({ signal }) => call(name, request, signal),
  })
}

/** A call that the planner sets off. */
export function useAction<Name extends CallName>(name: Name): UseMutationResult<Answer<Name>, ApiError, Request<Name>> {
  return useMutation({ mutationFn: (request) => call(name, request) })
}

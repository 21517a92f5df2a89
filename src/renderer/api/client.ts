/** The screens' one way to the app, over the preload bridge on the desktop and over HTTP in a browser. */
import type { Answer, CallName, Reply, Request } from '../../api/contract'
import { ApiError, type Failure } from '../../api/errors'
import type { AppEvent } from '../../api/events'
import type { Transport } from '../../api/transport'
import { say } from '../ui/words'
import { httpTransport, type HttpTransport } from './http-transport'

const bridge = (window as { hubshift?: Transport }).hubshift
const transport: HttpTransport = bridge
  ? { call: (name, request) => bridge.call(name, request), listen: bridge.listen }
  : httpTransport()
const listeners = new Set<(event: AppEvent) => void>()

transport.listen((text) => {
  const event = JSON.parse(text) as AppEvent
  for (const listener of listeners) listener(event)
})

export const isDesktop = bridge !== undefined

/** Rejects with an `ApiError`, whose message is fit to show. `signal` stops the waiting, not the work. */
export async function call<Name extends CallName>(
  name: Name,
  request: Request<Name>,
  signal?: AbortSignal,
): Promise<Answer<Name>> {
  const reply = JSON.parse(await transport.call(name, JSON.stringify(request), signal)) as Reply
  if (!('failure' in reply)) return reply.answer as Answer<Name>
  throw errorOf(reply.failure)
}

/** An `ApiError` whose `message` is in words. */
export function errorOf({ code, message, problems }: Failure): ApiError {
  return Object.assign(new ApiError(code, message, problems), { message: say(message) })
}

/** Returns the function that stops listening, as an effect wants. */
export function onEvent<Type extends AppEvent['type']>(
  type: Type,
  listener: (event: Extract<AppEvent, { type: Type }>) => void,
): () => void {
  const filtered = (event: AppEvent): void => {
    if (event.type === type) listener(event as Extract<AppEvent, { type: Type }>)
  }
  listeners.add(filtered)
  return () => void listeners.delete(filtered)
}

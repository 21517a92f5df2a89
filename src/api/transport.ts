/** How calls and events travel. Both transports carry JSON text, so the screens cannot tell them apart. */

/** What the preload script offers as `window.hubshift`, and what the browser's client builds on HTTP. */
export interface Transport {
  /** Resolves to a `Reply`. */
  call(name: string, request: string): Promise<string>
  /** Hands over each `AppEvent`, for as long as the page lives. */
  listen(onEvent: (event: string) => void): void
}

export const CALL_CHANNEL = 'hubshift:call'
export const EVENT_CHANNEL = 'hubshift:event'

/** `POST /api/NAME` makes a call, and `GET /events` streams one event a line. Both need the token as a bearer. */
export const CALL_PATH = '/api/'
export const EVENTS_PATH = '/events'

/** What the desktop app prints once it is up, so that its launcher can tell a failure to start from a later one. */
export const STARTED_LINE = 'hubshift has started'

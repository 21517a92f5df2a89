import type { Reply } from '../../api/contract'
import type { AppEvent } from '../../api/events'
import { CALL_PATH, EVENTS_PATH, type Transport } from '../../api/transport'
import { msg, verbatim, type Message } from '../../model/message'

const TOKEN_KEY = 'hubshift-token'
const RETRY_MS = 2000

const disconnected = (message: Message): string =>
  JSON.stringify({ failure: { code: 'disconnected', message, problems: [] } } satisfies Reply)

/** Takes the token out of the address bar, and keeps it for reloads and other tabs of this origin. */
function takeToken(): string {
  const address = new URL(location.href)
  const token = address.searchParams.get('token')
  if (token !== null) {
    localStorage.setItem(TOKEN_KEY, token)
    address.searchParams.delete('token')
    history.replaceState(null, '', address)
  }
  return localStorage.getItem(TOKEN_KEY) ?? ''
}

export interface HttpTransport extends Transport {
  /** A browser keeps only six connections to a host, so a call that nobody waits for must let go of its own. */
  call(name: string, request: string, signal?: AbortSignal): Promise<string>
}

/** Talks to `hubshift serve`. */
export function httpTransport(): HttpTransport {
  const headers = { authorization: `Bearer ${takeToken()}` }

  async function stream(onEvent: (event: string) => void): Promise<void> {
    const response = await fetch(EVENTS_PATH, { headers })
    if (!response.ok || !response.body) return
    // Whatever happened while the stream was down has been missed.
    onEvent(JSON.stringify({ type: 'changed' } satisfies AppEvent))
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader()
    let rest = ''
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      const lines = (rest + piece.value).split('\n')
      rest = lines.pop()!
      lines.forEach((line) => onEvent(line))
    }
  }

  function listen(onEvent: (event: string) => void): void {
    const again = (): void => void setTimeout(listen, RETRY_MS, onEvent)
    stream(onEvent).then(again, again)
  }

  return {
    listen,
    async call(name, body, signal) {
      try {
        const response = await fetch(CALL_PATH + name, { method: 'POST', headers, body, signal })
        return response.ok ? await response.text() : disconnected(verbatim(await response.text()))
      } catch {
        return disconnected(msg('request.disconnected'))
      }
    },
  }
}

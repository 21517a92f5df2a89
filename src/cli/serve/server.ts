import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { AppEvent } from '../../api/events'
import { CALL_PATH, EVENTS_PATH } from '../../api/transport'
import { msg } from '../../model/message'
import { InputError } from '../../model/problems'
import { t } from '../../text/say'
import { readPage, safetyHeaders } from '../../workspace/service/pages'

const LOOPBACK = '127.0.0.1'
const MAX_REQUEST_BYTES = 64 * 2 ** 20

function isSame(given: string | null | undefined, secret: string): boolean {
  const [a, b] = [Buffer.from(given ?? ''), Buffer.from(secret)]
  return a.length === b.length && timingSafeEqual(a, b)
}

function send(response: ServerResponse, status: number, body: string | Uint8Array, type = 'text/plain'): void {
  response.writeHead(status, { 'content-type': typeof body === 'string' ? `${type}; charset=utf-8` : type }).end(body)
}

function refuse(response: ServerResponse, status: 401 | 403 | 404 | 405 | 413): void {
  send(response, status, t(`cli.serve.status-${status}`))
}

/** Offers the screens and the contract to browsers on this computer that have the token. */
export class Server {
  private readonly http = createServer((request, response) => {
    this.answer(request, response).catch(() => response.destroy())
  })
  private readonly token = randomBytes(24).toString('base64url')
  /** Browsers send a cookie to every port of a host, so this one opens only the page's own files, never the data. */
  private readonly pageKey = randomBytes(24).toString('base64url')
  private readonly streams = new Set<ServerResponse>()
  private port = 0

  constructor(
    private readonly buildFolder: string,
    private readonly call: (name: string, request: string) => Promise<string>,
  ) {}

  /** Resolves to the address to open. */
  async listen(port: number): Promise<string> {
    try {
      await once(this.http.listen(port, LOOPBACK), 'listening')
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException
      if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error
      throw new InputError(msg('cli.serve.port-refused', { port, isReserved: code === 'EACCES' }))
    }
    this.port = (this.http.address() as AddressInfo).port
    return `http://${LOOPBACK}:${this.port}/?token=${this.token}`
  }

  broadcast(event: AppEvent): void {
    for (const stream of this.streams) stream.write(`${JSON.stringify(event)}\n`)
  }

  close(): void {
    this.http.close()
    this.http.closeAllConnections()
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    for (const [name, value] of Object.entries(safetyHeaders('browser'))) response.setHeader(name, value)
    if (!this.isOwn(request)) return refuse(response, 403)
    const { pathname, searchParams } = new URL(`http://${LOOPBACK}${request.url}`)
    const isBearer = isSame(request.headers.authorization, `Bearer ${this.token}`)

    if (pathname.startsWith(CALL_PATH) || pathname === EVENTS_PATH) {
      if (!isBearer) return refuse(response, 401)
      if (request.method !== (pathname === EVENTS_PATH ? 'GET' : 'POST')) return refuse(response, 405)
      return pathname === EVENTS_PATH ? this.stream(response) : this.relay(pathname, request, response)
    }

    const cookie = `hubshift-${this.port}=${this.pageKey}`
    if (isSame(searchParams.get('token'), this.token)) {
      response.setHeader('set-cookie', `${cookie}; HttpOnly; SameSite=Strict; Path=/`)
    } else if (!isBearer && !request.headers.cookie?.split('; ').some((given) => isSame(given, cookie))) {
      return refuse(response, 401)
    }
    const page = request.method === 'GET' ? await readPage(this.buildFolder, pathname) : undefined
    return page ? send(response, 200, page.body, page.type) : refuse(response, 404)
  }

  /** The Host header reveals another site's name that points at this computer, and the Origin header its pages. */
  private isOwn({ headers: { host, origin } }: IncomingMessage): boolean {
    const isOwnHost = [LOOPBACK, 'localhost'].some((name) => host === new URL(`http://${name}:${this.port}`).host)
    return isOwnHost && (origin === undefined || origin === `http://${host}`)
  }

  private stream(response: ServerResponse): void {
    response.writeHead(200, { 'content-type': 'application/x-ndjson' }).flushHeaders()
    this.streams.add(response)
    response.on('close', () => this.streams.delete(response))
  }

  private async relay(pathname: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const pieces: Buffer[] = []
    let bytes = 0
    for await (const piece of request as AsyncIterable<Buffer>) {
      if ((bytes += piece.length) <= MAX_REQUEST_BYTES) pieces.push(piece)
    }
    if (bytes > MAX_REQUEST_BYTES) return refuse(response, 413)
    const reply = await this.call(pathname.slice(CALL_PATH.length), Buffer.concat(pieces).toString())
    send(response, 200, reply, 'application/json')
  }
}

/** Electron's security checklist, but for the window's own settings and the check of senders. */
import { app, protocol, session } from 'electron'
import { readPage, safetyHeaders } from '../workspace/service/pages'

const SCHEME = 'hubshift'
export const PAGE = `${SCHEME}://app/`

/** What the page may load: its own files, and what it has made itself. */
const LOCAL = [PAGE, 'data:', 'blob:', 'devtools:']

export function isOwnPage(address: string): boolean {
  return address.split('#')[0] === PAGE
}

/** Before the app is ready. */
export function lockDownApp(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }])
  // Chromium's own services bypass a session's filters, so no name resolves for them, and no proxy is looked for.
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND')
  app.commandLine.appendSwitch('no-proxy-server')
  app.commandLine.appendSwitch('disable-background-networking')
  app.on('session-created', (created) => {
    // Even when it is off, the spellchecker downloads a dictionary for each language that it has.
    created.setSpellCheckerEnabled(false)
    created.setSpellCheckerLanguages([])
  })
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => isOwnPage(event.url) || event.preventDefault())
    contents.on('will-redirect', (event) => event.preventDefault())
    contents.on('will-attach-webview', (event) => event.preventDefault())
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
    contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp')
  })
}

export function lockDownSession(buildFolder: string): void {
  const own = session.defaultSession
  own.setPermissionRequestHandler((_contents, _permission, grant) => grant(false))
  own.setPermissionCheckHandler(() => false)
  own.setDevicePermissionHandler(() => false)
  own.on('will-download', (event) => event.preventDefault())
  own.webRequest.onBeforeRequest(({ url }, decide) => decide({ cancel: !LOCAL.some((start) => url.startsWith(start)) }))
  own.protocol.handle(SCHEME, async ({ url }) => {
    const page = await readPage(buildFolder, new URL(url).pathname)
    if (!page) return new Response('There is no such page.', { status: 404 })
    return new Response(page.body, { headers: { ...safetyHeaders('desktop'), 'content-type': page.type } })
  })
}

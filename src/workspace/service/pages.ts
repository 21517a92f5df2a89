/** The built screens, as the desktop app's protocol and `serve` both hand them out. */
import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'
import type { Session } from '../../api/session'

const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
  ['.woff2', 'font/woff2'],
])

export function safetyHeaders(host: Session['host']): Record<string, string> {
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    // Radix adds style elements. With nowhere to load from, a style can give nothing away.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    // A browser calls over HTTP, and shows the PDF to print from a blob.
    ...(host === 'browser' ? ["connect-src 'self'", 'object-src blob:', 'frame-src blob:'] : []),
  ]
  return {
    'content-security-policy': policy.join('; '),
    'cross-origin-resource-policy': 'same-origin',
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'no-referrer',
    'cache-control': 'no-store',
  }
}

/** Only the page and the plain names in its `assets` folder can be asked for, so no path leads anywhere else. */
export async function readPage(
  buildFolder: string,
  pathname: string,
): Promise<{ body: Uint8Array<ArrayBuffer>; type: string } | undefined> {
  const name = pathname === '/' ? 'index.html' : /^\/(assets\/\w[\w.-]*)$/.exec(pathname)?.[1]
  const type = name && TYPES.get(extname(name))
  if (!type) return undefined
  return readFile(join(buildFolder, '../renderer', name)).then(
    (body) => ({ body: new Uint8Array(body), type }),
    () => undefined,
  )
}

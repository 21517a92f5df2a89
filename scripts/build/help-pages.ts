/** Makes `virtual:help-pages` from the planner's guide and the reference pages that it links, so that Help has no text of its own. */
import { readFileSync } from 'node:fs'
import { extname, join, posix } from 'node:path'
import { Marked, Renderer, type Token, type Tokens } from 'marked'
import type { Plugin } from 'vite'
import type { HelpPage } from '../../src/renderer/help/help-page'
import { anchorMaker, plainText, tokensOf } from './markdown'

const MODULE = 'virtual:help-pages'
/** In the order of Help's contents. */
const GUIDE = ['week', 'plans', 'overruling', 'what-ifs', 'report', 'data-safety'].map((name) => `guide/${name}.md`)

const escape = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`)
const pageOf = (address: string): string => address.split('#')[0]

/** A link on a page, from the top of the docs. */
function addressOf(page: string, href: string): string {
  return href.startsWith('#') ? page + href : posix.join(posix.dirname(page), href)
}

export function helpPages(): Plugin {
  return {
    name: 'help-pages',
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    load: (id) => (id === `\0${MODULE}` ? `export default ${JSON.stringify(renderHelp('docs'))}` : undefined),
  }
}

export function renderHelp(folder: string): HelpPage[] {
  const linked = GUIDE.flatMap((page) =>
    tokensOf<Tokens.Link>(readFileSync(join(folder, page), 'utf8'), 'link').map(({ href }) => addressOf(page, href)),
  )
  const names = [...new Set([...GUIDE, ...linked.map(pageOf).filter((name) => name.startsWith('reference/'))])]
  return names.map((name) => renderPage(folder, name, names))
}

function renderPage(folder: string, name: string, names: readonly string[]): HelpPage {
  const marked = new Marked({
    renderer: {
      html: ({ text }) => (text.startsWith('<!--') ? '' : escape(text)),
      // The app can open nothing else, so any other link is just its words.
      link({ href, tokens }) {
        const address = addressOf(name, href)
        const words = this.parser.parseInline(tokens)
        return names.includes(pageOf(address)) ? `<a href="${escape(address)}">${words}</a>` : words
      },
      image({ href, text }) {
        const type = extname(href) === '.svg' ? 'svg+xml' : extname(href).slice(1)
        return `<img alt="${escape(text)}" src="data:image/${type};base64,${readFileSync(join(folder, addressOf(name, href)), 'base64')}">`
      },
      // One level down, under the dialog's own title.
      heading(heading) {
        return Renderer.prototype.heading.call(this, { ...heading, depth: Math.min(6, heading.depth + 1) })
      },
    },
  })
  const anchorOf = anchorMaker()
  const sections: { heading: Tokens.Heading; tokens: Token[] }[] = []
  for (const token of marked.lexer(readFileSync(join(folder, name), 'utf8'))) {
    if (token.type === 'heading') sections.push({ heading: token as Tokens.Heading, tokens: [] })
    sections.at(-1)?.tokens.push(token)
  }
  return {
    name,
    sections: sections.map(({ heading, tokens }) => ({
      anchor: anchorOf(heading),
      title: plainText(heading.tokens),
      depth: heading.depth,
      html: marked.parser(tokens),
    })),
  }
}

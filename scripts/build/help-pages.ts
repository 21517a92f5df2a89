/** Makes `virtual:help-pages` from the planner's guide and the pages that it links, so that Help has no text of its own. */
import { readFileSync } from 'node:fs'
import { extname, join } from 'node:path'
import { Marked, Renderer, type Token, type Tokens } from 'marked'
import type { Plugin } from 'vite'
import type { HelpPage } from '../../src/renderer/help/help-page'
import { anchorMaker, plainText, tokensOf } from './markdown'

const MODULE = 'virtual:help-pages'
const GUIDE = 'guide.md'

const escape = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`)
const pageOf = (address: string): string => address.split('#')[0]

export function helpPages(): Plugin {
  return {
    name: 'help-pages',
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    load: (id) => (id === `\0${MODULE}` ? `export default ${JSON.stringify(renderHelp('docs'))}` : undefined),
  }
}

export function renderHelp(folder: string): HelpPage[] {
  const linked = tokensOf<Tokens.Link>(readFileSync(join(folder, GUIDE), 'utf8'), 'link').map(({ href }) =>
    pageOf(href),
  )
  const names = [...new Set([GUIDE, ...linked.filter((name) => /^[\w-]+\.md$/.test(name))])]
  return names.map((name) => renderPage(folder, name, names))
}

function renderPage(folder: string, name: string, names: readonly string[]): HelpPage {
  const marked = new Marked({
    renderer: {
      html: ({ text }) => (text.startsWith('<!--') ? '' : escape(text)),
      // The app can open nothing else, so any other link is just its words.
      link({ href, tokens }) {
        const address = href.startsWith('#') ? name + href : href
        const words = this.parser.parseInline(tokens)
        return names.includes(pageOf(address)) ? `<a href="${escape(address)}">${words}</a>` : words
      },
      image({ href, text }) {
        const type = extname(href) === '.svg' ? 'svg+xml' : extname(href).slice(1)
        return `<img alt="${escape(text)}" src="data:image/${type};base64,${readFileSync(join(folder, href), 'base64')}">`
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

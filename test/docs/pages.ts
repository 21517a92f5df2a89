// The README and the docs, and the commands that they show.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { tokensOf } from '../../scripts/build/markdown'
import { root } from '../support/product'

export const PAGES = [
  'README.md',
  ...readdirSync(join(root, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll('\\', '/')}`),
]

export const textOf = (page) => readFileSync(join(root, page), 'utf8')

const tidy = (line) =>
  line
    .replace(/(^|\s+)#.*/, '')
    .replace(/^node bin\/hubshift\.js /, 'hubshift ')
    .trim()

/** The lines of a page's `sh` blocks. */
export function examplesOn(page) {
  const blocks = tokensOf(textOf(page), 'code').filter(({ lang }) => lang === 'sh')
  return blocks.flatMap(({ text }) => text.split('\n').map(tidy).filter(Boolean))
}

/** Commands in running text and in tables, which are often only a part of one. */
export function mentionsOn(page) {
  const spans = tokensOf(textOf(page), 'codespan').map(({ text }) => tidy(text))
  return spans.filter((text) => /^(hubshift|npm) /.test(text))
}

export const wordsOf = (line) => line.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^(["'])(.*)\1$/, '$2'))

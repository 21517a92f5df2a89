import { existsSync } from 'node:fs'
import { join, posix } from 'node:path'
import { expect, test } from 'vitest'
import { renderHelp } from '../../scripts/build/help-pages'
import { anchorMaker, tokensOf } from '../../scripts/build/markdown'
import { root } from '../support/product'
import { PAGES, textOf } from './pages'

/** Links within the repository, with their paths from its top. */
function linksOn(page) {
  const addresses = tokensOf(textOf(page), 'link', 'image').map(({ href }) => href)
  return addresses
    .filter((address) => !/^https?:/.test(address))
    .map((address) => address.split('#'))
    .map(([path, anchor]) => ({ path: path ? posix.join(posix.dirname(page), path) : page, anchor }))
}

const anchorsOn = (page) => tokensOf(textOf(page), 'heading').map(anchorMaker())

test.each(PAGES)('every link on %s leads to a file of the repository, and to a heading that it has', (page) => {
  const isBroken = ({ path, anchor }) =>
    path.startsWith('..') || !existsSync(join(root, path)) || (anchor && !anchorsOn(path).includes(anchor))
  expect(linksOn(page).filter(isBroken)).toEqual([])
})

test.each(PAGES)('every source file that %s names is there', (page) => {
  const paths = tokensOf(textOf(page), 'codespan').map(({ text }) => text)
  const named = paths.filter((text) => /^(src|test|scripts|bench|docs)\/[\w./-]*$/.test(text))
  expect(named.filter((path) => !existsSync(join(root, path)))).toEqual([])
})

test('the README links every page', () => {
  const linked = linksOn('README.md').map(({ path }) => path)
  expect(PAGES.filter((page) => page !== 'README.md' && !linked.includes(page))).toEqual([])
})

test('Help has the whole guide, and each of its links stays inside Help', () => {
  const pages = renderHelp(join(root, 'docs'))
  for (const page of PAGES.filter((path) => /^docs\/guide\/(?!install)/.test(path))) {
    const { sections } = pages.find(({ name }) => page === `docs/${name}`)
    expect(sections.map(({ anchor }) => anchor)).toEqual(anchorsOn(page))
  }
  const places = pages.flatMap(({ name, sections }) => [name, ...sections.map(({ anchor }) => `${name}#${anchor}`)])
  const links = pages.flatMap(({ sections }) =>
    sections.flatMap(({ html }) => html.match(/(?<=<a href=")[^"]*/g) ?? []),
  )
  expect(links).toContain('reference/work-orders.md')
  expect(links.filter((link) => !places.includes(link))).toEqual([])
})

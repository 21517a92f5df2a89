import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse, TYPE } from '@formatjs/icu-messageformat-parser'
import { expect, test } from 'vitest'
import { CATALOGUE } from '../../src/text/catalogue'
import { DATE_STYLES, NUMBER_STYLES } from '../../src/text/format'
import { root } from '../support/product'

const textsIn = (folder, ending) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => ending.test(name))
    .map((name) => readFileSync(join(root, folder, name), 'utf8'))

function* elementsOf(elements) {
  for (const element of elements) {
    yield element
    yield* elementsOf(element.children ?? [])
    for (const { value } of Object.values(element.options ?? {})) yield* elementsOf(value)
  }
}

const PATTERNS = Object.entries(CATALOGUE).map(([code, pattern]) => ({
  code,
  elements: [...elementsOf(parse(pattern))],
}))
const codesWith = (isFaulty) => PATTERNS.filter(({ elements }) => elements.some(isFaulty)).map(({ code }) => code)

test('no code is given twice', () => {
  const codes = textsIn('src/text/en', /\.json$/).flatMap((text) => text.match(/(?<=^ {2}")[^"]+/gm))
  expect(codes.toSorted()).toEqual(Object.keys(CATALOGUE).toSorted())
})

/** Nothing makes these any more, but the runs and studies that workspaces store still hold them. */
const STORED_ONLY = ['forecast-warning.full-hubs', 'forecast-warning.full-days', 'replay.note.turned-away']

test('every code is named in the source, whole or by a template', () => {
  const source = textsIn('src', /\.tsx?$/).join('\n')
  const whole = new Set(source.match(/(?<=['"])[\w.-]+(?=['"])/g))
  const templates = source.match(/(?<=`)[a-z-]+\.[\w.-]*(\$\{[^}`]+\}[\w.-]*)+(?=`)/g).map(
    (template) =>
      new RegExp(
        `^${template
          .replace(/\$\{[^}]+\}/g, '@')
          .replaceAll('.', '\\.')
          .replaceAll('@', '.+')}$`,
      ),
  )
  const isUsed = (code) =>
    whole.has(code) || STORED_ONLY.includes(code) || templates.some((template) => template.test(code))
  expect(Object.keys(CATALOGUE).filter((code) => !isUsed(code))).toEqual([])
})

test('every setting and field that a pattern names has a label', () => {
  const lacksLabel = ({ type, value, children }) =>
    type === TYPE.tag &&
    ['setting', 'field'].includes(value) &&
    children[0].type === TYPE.literal &&
    !(`${value}.${children[0].value}.label` in CATALOGUE)
  expect(codesWith(lacksLabel)).toEqual([])
})

test('no value has the name of a tag in its pattern, which it would hide', () => {
  const hidesTag = ({ type, value }, _, all) =>
    type === TYPE.tag && all.some((other) => ![TYPE.tag, TYPE.literal].includes(other.type) && other.value === value)
  expect(codesWith(hidesTag)).toEqual([])
})

test('every named style of number and date is one that we have', () => {
  const styles = { [TYPE.number]: NUMBER_STYLES, [TYPE.date]: DATE_STYLES }
  expect(codesWith(({ type, style }) => typeof style === 'string' && !(style in styles[type]))).toEqual([])
})

import { parse } from 'csv-parse/sync'
import { stringify } from 'csv-stringify/sync'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { senseOf } from '../../src/import/mapping/headings'
import { RowSplitter } from '../../src/import/sheets/row-splitter'
import { parseCoordinate, parsePair } from '../../src/import/values/coordinates'
import { parseWrittenNumber } from '../../src/import/values/numbers'
import { parseTime, parseTimeOfDay } from '../../src/import/values/times'
import { TABLE_NAMES } from '../../src/model/import-mapping'
import { imported, networkOf, workbookOf } from './importing'

const textOf = (pieces, maxLength) => fc.string({ unit: fc.constantFrom(...pieces), maxLength, size: 'max' })

function split(text, chunkLength = text.length) {
  const rows = []
  const splitter = new RowSplitter('file', ',', (values) => void rows.push(values))
  for (let at = 0; at < text.length; at += chunkLength) splitter.push(text.slice(at, at + chunkLength))
  splitter.end()
  return rows
}

describe('rows', () => {
  test('are split as csv-parse splits them, wherever the chunks end', () => {
    const table = fc.array(
      fc.array(textOf(['a', ',', '"', '\n', '\r\n', '\\', 'b c'], 5), { minLength: 3, maxLength: 3 }),
    )
    const property = fc.property(
      table,
      fc.constantFrom('\n', '\r\n'),
      fc.integer({ min: 1, max: 9 }),
      (rows, end, length) => {
        const text = stringify(rows, { record_delimiter: end, quoted_match: /[\r\n]/ })
        expect(split(text, length)).toEqual(parse(text.replaceAll('\r\n', '\n')))
      },
    )
    fc.assert(property, { seed: 1, numRuns: 500 })
  })

  test.each([
    ['"A" Street,5" box,x', ['"A" Street', '5" box', 'x']],
    ['"say \\"hi\\" now",x', ['say "hi" now', 'x']],
    ['"C:\\",x', ['C:\\', 'x']],
    ['"say \\"hi\\"","a, \\"b\\", c",x', ['say "hi"', 'a, "b", c', 'x']],
    ['a, "b, c" ,"d, ""e"" f"', ['a', 'b, c', 'd, "e" f']],
    ['"A" Street,"two\nlines, ""B"" Road",x', ['"A" Street', 'two\nlines, "B" Road', 'x']],
  ])('%s keeps its stray quotes', (text, values) => {
    expect(split(text)).toEqual([values])
  })

  test('a quote that is never closed is refused, with its row', () => {
    expect(() => split('a,b\n"c,d\ne,f\n')).toThrow(/row 2: a quotation mark/)
  })
})

describe('values', () => {
  test('a number reads back from the way that any locale writes it', () => {
    const locales = fc.constantFrom('en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN', 'sv-SE', 'pl-PL')
    const property = fc.property(fc.integer({ min: -1e9, max: 1e9 }), locales, (cents, locale) => {
      const written = parseWrittenNumber((cents / 100).toLocaleString(locale, { minimumFractionDigits: 2 }))
      expect([written.point, written.comma].filter(Number.isFinite)).toEqual([cents / 100])
    })
    fc.assert(property, { seed: 2 })
  })

  test('a time reads back from the way that any locale writes it', () => {
    const locales = fc.constantFrom(
      'en-US',
      'en-GB',
      'de-DE',
      'fr-FR',
      'es-ES',
      'it-IT',
      'nl-NL',
      'sv-SE',
      'ja-JP',
      'ko-KR',
      'zh-CN',
    )
    const minutes = fc.integer({ min: 1e7, max: 5e7 })
    const property = fc.property(minutes, locales, fc.constantFrom('short', 'medium'), (minute, locale, style) => {
      const text = new Date(minute * 60_000).toLocaleString(locale, {
        timeZone: 'UTC',
        dateStyle: style,
        timeStyle: 'medium',
      })
      // With two digits for the year, nothing shows that it comes first.
      fc.pre(!(locale === 'ko-KR' && style === 'short'))
      const time = parseTime(text)
      expect(1440 * time?.[locale === 'en-US' ? 'mdy' : 'dmy'] + time?.minutes, text).toBe(minute)
    })
    fc.assert(property, { seed: 3, numRuns: 300 })
  })

  test.each([
    '2027-02-29',
    '2027-13-01',
    '31/04/2027',
    '2027-01-04T25:00',
    '2027-01-04 13:00 AM',
    '2027-01-04T08:60',
    '1.2.3',
    '2027-01-04 08:00-17:00',
    '2027-01-04T08:00+01:99',
    '12',
  ])('%s is no time', (text) => expect(parseTime(text)).toBeUndefined())

  test.each(['1,2,3', '1.2.3', '12,34,5', '0x10', '1e999', '--1', '1 2', 'about 5', '5-6'])(
    '%s is no number',
    (text) => {
      expect(parseWrittenNumber(text)).toBeUndefined()
    },
  )

  test('a number that is too large under one mark is none under that mark', () => {
    expect(parseWrittenNumber('1.511e308')).toMatchObject({ point: 1.511e308, comma: NaN })
  })

  test('any text gives a usable value or none', () => {
    const pieces = [...'0123456789-+/.,:; T°\'"()eNSW年', '2027', '12', 'PM', 'Jan', 'POINT', 'Z']
    const property = fc.property(textOf(pieces, 12), (text) => {
      const [number, time, clock, pair] = [
        parseWrittenNumber(text),
        parseTime(text),
        parseTimeOfDay(text),
        parsePair(text),
      ]
      expect(!number || Number.isFinite(number.point) || Number.isFinite(number.comma)).toBe(true)
      expect(!time || Number.isInteger(time.dmy) || Number.isInteger(time.mdy)).toBe(true)
      expect(!clock || (clock.minutes >= 0 && clock.minutes <= 1440)).toBe(true)
      expect(!pair || Number.isFinite(pair.first + pair.second)).toBe(true)
      expect(Number.isFinite(parseCoordinate(text) ?? 0)).toBe(true)
      expect(senseOf(text).unknownWords).toBeGreaterThanOrEqual(0)
    })
    fc.assert(property, { seed: 4, numRuns: 2000 })
  })
})

describe('any file is imported or clearly refused', () => {
  async function expectVerdict(content, options) {
    const { isReady, rowsImported, problems, messages, table } = await imported(content, options)
    expect(isReady || problems.some(({ severity }) => severity !== 'warning')).toBe(true)
    expect(isReady && rowsImported === 0 && ['hubs', 'history', 'scenarios'].includes(table)).toBe(false)
    expect(messages).not.toMatch(/undefined|NaN|\[object/)
  }

  test('a jumble of headings and values', async () => {
    const headings =
      'hub_id,name,lat,lon,position,time,hour,date,arrived,left,parcels,volume_m3,scenario,from,to,km,A,,x'
    const values =
      'A,B,,1,0,-1,2.5,1.234,8,08:00,2027-01-04,2027-01-04T08:00,03/04/2027,46400,1e9,Total,NULL,1.5 2.5,500000'
    const row = (words) => fc.array(fc.constantFrom(...words.split(',')), { minLength: 4, maxLength: 5 })
    const options = fc.record(
      { table: fc.constantFrom(...TABLE_NAMES, 'history', 'history'), network: fc.constant(networkOf('A')) },
      { requiredKeys: [] },
    )
    const property = fc.asyncProperty(
      row(headings),
      fc.array(row(values), { maxLength: 4 }),
      options,
      (first, rest, given) =>
        expectVerdict([first, ...rest].map((words) => words.slice(0, first.length).join()).join('\n'), given),
    )
    await fc.assert(property, { seed: 5, numRuns: 500 })
  })

  test.each(['csv', 'xlsx', 'xls', 'ods'])('a damaged %s file', async (bookType) => {
    const whole = workbookOf(
      {
        Sites: [
          ['id', 'lat', 'lon'],
          ['Café', 1.5, 2.5],
        ],
      },
      bookType,
    )
    const place = fc.nat(whole.length - 1)
    const property = fc.asyncProperty(fc.array(fc.tuple(place, fc.nat(255))), fc.option(place), (changes, cut) => {
      const bytes = Buffer.from(whole.subarray(0, cut ?? undefined))
      for (const [at, byte] of changes) bytes[at] = byte
      return expectVerdict(bytes, { table: 'hubs' })
    })
    await fc.assert(property, { seed: 6, numRuns: 40 })
  })
})

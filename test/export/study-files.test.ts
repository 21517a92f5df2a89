import { appendFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import * as XLSX from '@e965/xlsx'
import { describe, expect, test } from 'vitest'
import { studyReport } from '../../src/export/studies/report'
import { numberScale } from '../../src/drawing/study-chart'
import { StepFile } from '../../src/jobs/studies/step-file'
import { studyWorkbook } from '../../src/export/studies/study-workbook'
import { scratchFolder } from '../support/product'

function resultOf(text, changes = {}) {
  const columns = [
    { key: 'hub', label: 'Hub', unit: 'text' },
    { key: 'week', label: 'Week', unit: 'date' },
    { key: 'cost', label: 'Cost', unit: 'money' },
    { key: 'saved', label: 'Saved', unit: 'share' },
  ]
  const rows = [
    { hub: text, week: '2027-01-04', cost: 1234.56, saved: 0.125 },
    { hub: 'B', week: '2027-01-11', cost: null, saved: -0.5 },
  ]
  const series = [text, 'Other'].map((name) => ({ name, points: [{ x: text, y: 2, low: 1, high: 3 }] }))
  return {
    study: 'test',
    title: 'Title',
    question: 'Why?',
    from: '2027-01-04',
    weeks: 2,
    seed: 1,
    rows,
    network: text,
    currency: text,
    headlines: [text],
    notes: [text],
    warnings: [text],
    tables: ['Main', "A table: with [a] title/that's too long for a sheet", 'summary'].map((title) => ({
      title,
      note: text,
      columns,
      rows,
    })),
    charts: ['bars', 'lines', 'steps'].map((kind) => ({ kind, title: text, x: columns[0], y: columns[2], series })),
    ...changes,
  }
}

describe('the report', () => {
  test("keeps users' text as text", () => {
    const tags = (text) => studyReport(resultOf(text)).match(/<[^\s>]+|"/g)
    expect(tags('"><script>alert(1)</script>&amp;')).toEqual(tags('plain'))
    expect(studyReport(resultOf('R&D <1>'))).toContain('R&#38;D &#60;1&#62;')
  })

  test('refers to nothing outside itself', () => {
    expect(studyReport(resultOf('plain'))).not.toMatch(/src=|href=|url\(|@import|<script|<link/)
  })

  test('writes figures with their units', () => {
    const html = studyReport(resultOf('EUR'))
    for (const text of ['>Cost (EUR)<', '>1,235<', '>12.5%<', '>−50.0%<', '>4 Jan 2027<', '>–<'])
      expect(html).toContain(text)
  })

  test.each([[[]], [[0]], [[7, 7]], [[-3, -1]], [[0, 1e-7]], [[1e12, 1e12 + 1]]])('draws the values %j', (values) => {
    const charts = ['bars', 'lines', 'steps'].flatMap((kind) =>
      [false, true].map((isLogarithmic) => {
        const axis = { label: 'Cost', unit: 'money', isLogarithmic }
        return { kind, title: 'T', x: axis, y: axis, series: [{ name: 'S', points: values.map((y) => ({ x: y, y })) }] }
      }),
    )
    const html = studyReport(resultOf('plain', { charts }))
    expect(html).not.toMatch(/NaN|Infinity|undefined/)
    expect(html.match(/<figure>/g) ?? []).toHaveLength(values.length > 0 ? 6 : 0)
  })

  test.each([
    [{ unit: 'share' }, [0, 0.012], '0.0% 0.2% 0.4% 0.6% 0.8% 1.0% 1.2%'],
    [{ unit: 'modules' }, [0, 2], '0 1 2'],
    [{ unit: 'money' }, [-40, 130], '−50 0 50 100 150'],
    [{ unit: 'seconds', isLogarithmic: true }, [0, 0.3, 12], '0.2 0.5 1 2 5 10 20'],
  ])('labels an axis of %j with round values', (axis, values, labels) => {
    expect(
      numberScale(axis, values)
        .ticks.map(({ label }) => label)
        .join(' '),
    ).toBe(labels)
  })
})

describe('the workbook', () => {
  const read = async (result) => XLSX.read(await studyWorkbook(result), { cellFormula: true, cellNF: true })
  const cellsOf = (sheet) => Object.entries(sheet).flatMap(([address, cell]) => (address.startsWith('!') ? [] : cell))

  test('has the whole answer on its first sheet, with numbers as numbers', async () => {
    const { SheetNames, Sheets } = await read(resultOf('EUR', { headlines: ['It saves.'], warnings: ['Take care.'] }))
    expect(SheetNames).toEqual(['Summary', 'A table with a title that s too', 'summary 3'])
    const cells = cellsOf(Sheets.Summary)
    const texts = ['Why?', 'EUR, 2 weeks from 4 Jan 2027', 'It saves.', 'Cost (EUR)', 'Take care.', '2027-01-04']
    expect(cells.map(({ w }) => w)).toEqual(expect.arrayContaining(texts))
    expect(cells).toContainEqual(expect.objectContaining({ t: 'n', v: 0.125, w: '12.5%' }))
    expect(cells).toContainEqual(expect.objectContaining({ t: 'n', v: 1234.56, w: '1,235' }))
  })

  test.each(['=1+1', '<b>&', 'constructor', '007'])('keeps %s as text', async (text) => {
    const cells = Object.values((await read(resultOf(text))).Sheets).flatMap(cellsOf)
    expect(cells.filter(({ f }) => f !== undefined)).toEqual([])
    expect(cells.filter(({ t, v }) => t === 's' && v === text)).toHaveLength(7)
  })
})

test('a step that was cut short is forgotten, and the others are kept', () => {
  const folder = scratchFolder()
  const [steps, path] = [new StepFile(folder), join(folder, '.steps')]
  steps.keep('a', '{"text":"\u2028 end"}')
  steps.keep('b', '12345')
  writeFileSync(path, readFileSync(path, 'utf8').slice(0, -6))
  appendFileSync(path, '\nc {"broken end')
  steps.keep('d', 'null')
  expect([...steps.recall().keys()]).toEqual(['a', 'd'])
})

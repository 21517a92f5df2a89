import { describe, expect, test } from 'vitest'
import { readCase } from '../../src/import/cases/read-case'
import { importFile } from '../../src/import/import-file'
import { countRecords, exportsOf } from '../../src/model/history-blocks'
import { answersTo, stopsIn } from './answers'
import { historyFrom } from './importing'
import { folderWith } from './scratch'

const exportsIn = (blocks) =>
  exportsOf(blocks).map((own) => [own[0].shape, own[0].carrier, countRecords(own)].join(' '))
const counts = (heading, ...words) =>
  [`Locker,Date,Parcels,${heading}`, ...words.map((word) => `A,2027-01-04,5,${word}`)].join('\n')

describe('sources', () => {
  test.each(['carrier', 'Carrier name', 'Dienstleister', 'Transporteur', 'Przewoźnik', 'source', 'Shipping company'])(
    'the column %s gives an export for each, even with equal rows',
    async (heading) => {
      const { blocks, rows, messages } = await historyFrom(counts(heading, 'Red', 'Blue', 'RED'))
      expect([exportsIn(blocks), stopsIn(rows), messages]).toEqual([['counts Red 2', 'counts Blue 1'], 15, ''])
    },
  )

  test('in a wide table too, and under "Courier" if it names carriers', async () => {
    const wide = await historyFrom('Date,Carrier,A,B\n2027-01-04,Red,1,2\n2027-01-04,Blue,1,2')
    expect(exportsIn(wide.blocks)).toEqual(['counts Red 2', 'counts Blue 2'])
    expect(exportsIn((await historyFrom(counts('Courier', 'DPD', 'Evri'))).blocks)).toEqual([
      'counts DPD 1',
      'counts Evri 1',
    ])
  })

  test.each([
    ['Source', 'API', 'manual'],
    ['source', 'week-01.csv', 'week-02.csv'],
    ['Source', '2027-01-08', '2027-01-15'],
    ['Courier', 'Ann', 'Bob'],
    ['Carrier reference', 'X1', 'X2'],
    ['Carrier service', 'Express', 'Standard'],
  ])('%s: %s and %s are none', async (...column) => {
    expect(exportsIn((await historyFrom(counts(...column), { map: { hour: 'Date' } })).blocks)).toEqual(['counts  2'])
  })

  test('nor is a column that turns out to have hundreds of names', async () => {
    const text = counts(
      'Carrier',
      ...Array(1200).fill('Ann'),
      ...Array.from({ length: 200 }, (_, at) => `Driver ${at}`),
    )
    expect(exportsIn((await historyFrom(text)).blocks)).toEqual(['counts  1400'])
    const [one] = await answersTo(text, 'map', { map: { source: 'Carrier' } })
    expect(exportsIn(one.blocks)).toEqual(['counts  1400'])
  })

  test('import.json gives the source of blank rows, and the days covered', async () => {
    const facts = { source: 'Green', covers_from: '2027-01-01', covers_to: '2027-01-07' }
    const files = { 'hubs.csv': 'hub_id,lat,lon\nA,50,8', 'history.csv': counts('Carrier', 'Red', '') }
    const { history } = await readCase(folderWith({ ...files, 'import.json': JSON.stringify({ history: facts }) }))
    expect(history).toMatchObject(
      ['Red', 'Green'].map((carrier) => ({ carrier, coversFrom: '2027-01-01', coversTo: '2027-01-07' })),
    )
  })

  test('the clean columns of days covered are no times, and may not be backwards', async () => {
    const text = 'hub_id,time,covers_from,covers_to\nA,2027-01-04 09:00,2027-01-01,2027-01-07'
    expect(await historyFrom(text)).toMatchObject({
      blocks: [{ shape: 'scans', coversTo: '2027-01-07' }],
      problems: [],
    })
    expect((await historyFrom(text, { covers_to: '2026-01-07' })).messages).toMatch(/^error: .*backwards/)
  })
})

describe('parcels turned away', () => {
  const LIST = 'Locker,Time,Parcels,Size\nA,2027-01-04 09:10,2,S'
  const read = async (name, text, mapping = {}) => {
    const { content, isReady } = await importFile({ name, bytes: Buffer.from(text) }, { mapping })
    expect(isReady).toBe(true)
    return exportsIn(content.blocks)
  }

  test.each([
    ['history.csv', LIST, { shape: 'refusals' }],
    ['history-refusals.csv', LIST],
    ['Turned away week 3.csv', LIST],
    ['abgewiesene_pakete.csv', LIST],
    ['a.csv', LIST.replace('Time', 'Refused at')],
    ['a.csv', LIST.replace('Time', 'refused')],
    ['a.csv', LIST.replace('Parcels', 'Parcels turned away')],
    ['a.csv', 'Locker,Date,Rejected\nA,2027-01-04,7'],
    ['a.csv', 'Locker,Time,Refusal reason\nA,2027-01-04 09:10,R7'],
    ['a.csv', 'Locker,Time,Reason\nA,2027-01-04 09:10,Locker full'],
  ])('%s with %j is a list of them', async (name, text, mapping = {}) => {
    expect(await read(name, text, mapping)).toEqual(['refusals  1'])
  })

  test.each([
    ['refusals/history.csv', LIST, 'scans'],
    ['parcels without refusals.csv', LIST, 'scans'],
    ['full export.csv', LIST, 'scans'],
    ['a.csv', 'Locker,Time,Comment\nA,2027-01-04 09:10,paid in full', 'scans'],
    ['a.csv', 'Locker,Arrived,Left,Status\nA,2027-01-04 09:10,2027-01-04 10:10,redirected: locker full', 'stays'],
  ])('%s with %j is not', async (name, text, shape) => {
    expect(await read(name, text)).toEqual([`${shape}  1`])
  })

  test.each([
    ['Locker,Time,Status\nA,2027-01-04 09:10,Delivered\nA,2027-01-04 09:20,Failed - locker full', 'scans'],
    ['Locker,Time,Refused\nA,2027-01-04 09:10,no\nA,2027-01-04 09:20,yes', 'scans'],
    ['Locker,Arrived,Left,Status\nA,2027-01-04 09:10,2027-01-04 10:10,OK\nA,2027-01-04 09:20,,Kein Fach frei', 'stays'],
    ['Locker,Date,Parcels,Refused\nA,2027-01-04,20,3', 'counts'],
    [
      'Locker,Time,Event\nA,2027-01-04 09:10,stored\nA,2027-01-04 09:20,no space\nA,2027-01-04 09:30,collected',
      'stays',
    ],
  ])('%j has both', async (text, shape) => {
    expect(await read('a.csv', text)).toEqual([`${shape}  1`, 'refusals  1'])
  })

  test('a bare "Refused" is a question', async () => {
    const text = 'Locker,Time,Status\nA,2027-01-04 09:10,Delivered\nA,2027-01-04 09:20,Refused'
    const answers = await answersTo(text, 'directions')
    expect(answers.map(({ blocks }) => exportsIn(blocks))).toEqual([
      ['scans  1', 'refusals  1'],
      ['scans  1'],
      ['scans  2'],
    ])
  })
})

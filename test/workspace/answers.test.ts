import { expect, test } from 'vitest'
import { csv, openWorkspace, TOWN } from '../support/workspace'

const scans = (hub, ...dates) =>
  csv('Locker,Scanned', ...dates.flatMap((date) => [`${hub},${date} 14:10`, `C,${date} 15:10`]))
const MARCH = ['03/04/2027', '03/05/2027']

async function town() {
  const workspace = openWorkspace()
  const { 'scenarios.csv': _, ...files } = TOWN
  const network = await workspace.addCase(files)
  async function bringIn(name, content, mapping) {
    const { preview } = await network.preview(name, content, { mapping })
    return (await workspace.call('commitImport', { preview })).importId
  }
  /** The answers for the latest kind of file, without its columns. */
  async function remembered() {
    const [{ table, answers }] = await network.ask('listAnswers')
    const own = answers.filter(({ option }) => table === 'history' && !['map', 'shape'].includes(option))
    return Object.fromEntries(own.map(({ option, word, value }) => [word ?? option, value]))
  }
  const undo = (importId) => workspace.call('undoImport', { importId })
  return { ...network, bringIn, remembered, undo }
}

test('undo forgets the answers that its import brought, and brings back those that it replaced', async () => {
  const { bringIn, remembered, undo, preview } = await town()
  const first = await bringIn('1.csv', scans('Nord', ...MARCH), { aliases: { Nord: 'A' }, date_order: 'mdy' })
  const second = await bringIn('2.csv', scans('Nord', '03/06/2027', '03/07/2027'), { aliases: { Nord: 'B' } })
  expect(await remembered()).toEqual({ Nord: 'B', date_order: 'mdy' })
  await undo(second)
  expect(await remembered()).toEqual({ Nord: 'A', date_order: 'mdy' })
  await undo(first)
  expect(await preview('1.csv', scans('Nord', ...MARCH))).toMatchObject({ preview: null, isRecognised: false })
  expect((await preview('1.csv', scans('Nord', '2027-03-04'))).unknownHubs).toMatchObject([{ word: 'Nord' }])
})

test('an undone answer does not live on in a later import that only used it, even with another column', async () => {
  const { bringIn, remembered, undo } = await town()
  const first = await bringIn('1.csv', scans('Nord', '2027-03-04'), { aliases: { Nord: 'A' } })
  await bringIn('2.csv', csv('Locker,Scanned,Remark', 'Nord,2027-03-05 14:10,none'))
  expect(await remembered()).toEqual({ Nord: 'A' })
  await undo(first)
  expect(await remembered()).toEqual({})
})

test('answers are changed and forgotten, for later files only', async () => {
  const { ask, bringIn, remembered, preview } = await town()
  await bringIn('1.csv', scans('Nord', ...MARCH), { aliases: { Nord: 'A' }, date_order: 'mdy' })
  const [{ kind }] = await ask('listAnswers')
  const change = (option, word, value) => ask('changeAnswer', { kind, option, word, value })
  await change('aliases', 'Nord', 'B')
  await change('date_order', undefined, 'dmy')
  const next = await preview('2.csv', scans('Nord', '05/04/2027', '06/04/2027'))
  expect(next.understood.rows[0].slice(0, 2)).toEqual(['B', '2027-04-05T14:10'])
  expect(await ask('listExports')).toMatchObject([{ from: '2027-03-04' }])

  await expect(change('aliases', 'Nord', 'Z')).rejects.toThrow('No hub has the id Z')
  await expect(change('date_order', undefined, 'ymd')).rejects.toThrow('"dmy"')
  await expect(change('map', 'time', 'When')).rejects.toThrow('no column “When”')
  await expect(change('year', undefined, 2027)).rejects.toMatchObject({ code: 'not-found' })

  await ask('forgetAnswers', { kind, only: { option: 'aliases', word: 'Nord' } })
  expect(await remembered()).toEqual({ date_order: 'dmy' })
  await ask('forgetAnswers', { kind })
  expect((await ask('listAnswers')).map(({ table }) => table)).toEqual(['depots', 'hubs'])
})

test.each(['Nord', 'NORD'])('a hub named %s wins over an alias, which is then shown as not used', async (name) => {
  const { ask, bringIn, preview } = await town()
  await bringIn('1.csv', scans('Nord', '2027-03-04'), { aliases: { Nord: 'A' } })
  await ask('addHub', { hub: { hub_id: 'N', name, lat: 50, lon: 8.03, cell: 'N' } })
  expect((await preview('2.csv', scans('Nord', '2027-03-05'))).understood.rows.map(([hub]) => hub).sort()).toEqual([
    'C',
    'N',
  ])
  const [{ answers }] = await ask('listAnswers')
  expect(answers.filter(({ isOverruled }) => isOverruled)).toMatchObject([{ word: 'Nord' }])
})

test('what is true of one file is not remembered', async () => {
  const { bringIn, remembered } = await town()
  const mapping = { covers_from: '2027-03-01', covers_to: '2027-03-07', year: 2027, hidden_rows: 'skip', source: 'DHL' }
  await bringIn('1.csv', scans('A', '2027-03-04'), mapping)
  expect(await remembered()).toEqual({})
})

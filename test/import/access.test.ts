import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { caseWorkbook } from '../../src/export/cases/case-workbook'
import { writeCase } from '../../src/export/cases/write-case'
import { readCase } from '../../src/import/cases/read-case'
import { loadCase } from '../../src/jobs/cases/load-case'
import { crewOf } from '../../src/model/crew'
import { completeSettings } from '../../src/model/settings'
import { NO_TABLES } from '../../src/model/tables'
import { say } from '../../src/text/say'
import { hubshift, scratchFolder } from '../support/product'
import { csv, TOWN } from '../support/workspace'
import { hubsFrom, workbookOf } from './importing'

const time = (hours) => ({ t: 'n', v: hours / 24, z: 'h:mm' })
const list = (headings, ...rows) =>
  workbookOf({
    hubs: [['id', 'lat', 'lon', ...headings], ...rows.map((row, at) => [`H${at}`, 50, 8 + at / 99, ...row])],
  })
const hoursIn = ({ rows }) => rows.map(({ access_hours }) => access_hours)

function town(hours, settings = {}) {
  const folder = scratchFolder()
  const hubs = csv('hub_id,lat,lon,modules,Opening hours', `A,50,8,0,${hours}`, 'B,50,8.01,0,', 'C,50,8.02,4,')
  const files = { ...TOWN, 'hubs.csv': hubs, 'settings.json': JSON.stringify({ module_m3: 1, ...settings }) }
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  return folder
}
const load = (path) => loadCase({ kind: 'folder', path }, [], { weeks: 1, seed: 1 })
const refusal = (work) => work.then(expect.unreachable, (error) => say(error.text))

test.each([
  ['Opening hours', 'Phone', 'Access notes'],
  ['Öffnungszeiten', 'Ansprechpartner', 'Zugangshinweis'],
  ["Horaires d'ouverture", 'Téléphone', "Consignes d'accès"],
  ['Horario', 'Persona de contacto', 'Notas de acceso'],
  ['Godziny otwarcia', 'Telefon', 'Dojazd'],
  ['Hours', 'Contact', 'Access'],
])('%s, %s and %s are for the crew', async (...headings) => {
  const { rows, messages } = await hubsFrom(list(headings, ['Mo-Fr 8-18\nSa 9-13', '+49 30 0', 'Side door']))
  expect(rows).toMatchObject([{ access_hours: 'Mo-Fr 8-18\nSa 9-13', contact: '+49 30 0', access_note: 'Side door' }])
  expect(messages).toBe('')
})

test('hours and contacts in several columns are joined, also when the mapping is remembered', async () => {
  const edges = list(
    ['Opens', 'Closes', 'Contact', 'Tel.'],
    [time(8), time(18.5), 'Porter', '012 3'],
    ['', '', '', '45'],
  )
  const first = await hubsFrom(edges)
  expect(hoursIn(first)).toEqual(['08:00-18:30', undefined])
  expect(first.rows.map(({ contact }) => contact)).toEqual(['Porter, 012 3', '45'])
  expect(first.messages).toMatch(/^warning: Access hours are put together from the columns "Opens" and "Closes"[^\n]+$/)
  expect((await hubsFrom(edges, first.mapping)).rows).toEqual(first.rows)
  expect(hoursIn(await hubsFrom(edges, { map: { access_hours: null } }))).toEqual([undefined, undefined])

  const week = ['Mo', 'Di', 'Mi', 'Do', 'Fr', 'Sa', 'So']
  const days = list(week, ['8-18', '8-18', '8-12', '8-18', '8-18', '9-12\n14-16', 'geschlossen'])
  expect(hoursIn(await hubsFrom(days))).toEqual(['Mon-Tue, Thu-Fri 8-18; Wed 8-12; Sat 9-12, 14-16; Sun geschlossen'])
  const both = list(['Mon-Fri open', 'Mon-Fri close', 'Sat open', 'Sat close'], [time(7), time(20), '9:00', '13:00'])
  expect(hoursIn(await hubsFrom(both))).toEqual(['Mon-Fri 07:00-20:00; Sat 9:00-13:00'])
})

test('columns that only resemble them are left alone', async () => {
  const { rows, messages } = await hubsFrom(
    list(['Mon', 'Tue', 'Hours', 'Contract', 'Notes'], [12, 30, 24, 'K1', 'Late']),
  )
  expect(rows).toEqual([{ hub_id: 'H0', lat: 50, lon: 8 }])
  expect(messages).toBe('')
})

test('hours that cannot be read stop nothing until there is a van', async () => {
  const preview = await hubsFrom(list(['Opening hours'], [{ t: 'n', v: 46270, z: 'd-mmm' }]))
  expect(preview.isReady).toBe(true)
  expect(preview.messages).toContain(
    'a spreadsheet seems to have made a date of them. They do not matter without a van',
  )
  expect((await readCase(town('ask Ana'))).warnings).toEqual([])
  expect(await refusal(readCase(town('ask Ana', { van_modules: 4 })))).toMatch(
    /^hubs.csv, row 2, column "Opening hours": the access hours of hub "A", "ask Ana", cannot be read. Enter days/,
  )
  const whatIf = { name: 'Van', changes: [{ kind: 'settings', set: { van_modules: 4 } }] }
  const tried = loadCase({ kind: 'folder', path: town('ask Ana'), whatIf }, [], { weeks: 1, seed: 1 })
  expect(await refusal(tried)).toContain('the access hours of A ("ask Ana") cannot be read')
})

test('holidays are those of the country, or of where the hubs are, and only where hours name them', async () => {
  const holidays = async (...given) => (await load(town(...given))).network.publicHolidays
  expect(await holidays('PH off', { van_modules: 4, country: 'DE-BY' })).toContain('2027-01-06')
  const federal = await holidays('PH off', { van_modules: 4 })
  expect([federal.includes('2027-01-06'), federal.includes('2027-10-03')]).toEqual([false, true])
  expect(await holidays('8-18', { van_modules: 4 })).toBeUndefined()
})

test('a case keeps the van and the hubs’ access, as a folder and as a workbook', async () => {
  const hubs = [{ hub_id: 'A', lat: 50, lon: 8, access_hours: '9-5', contact: '+49 30 0', access_note: '=Ring, twice' }]
  const tables = { ...NO_TABLES, hubs, settings: { van_modules: 4, crew_days: [1, 3], crew_start: '0730' } }
  const folder = join(scratchFolder(), 'case')
  await writeCase(folder, { tables })
  for (const source of [folder, { name: 'case.xlsx', bytes: await caseWorkbook({ tables }) }]) {
    expect((await readCase(source, { demand: 'none' })).tables).toEqual(tables)
  }
})

test('the sheet of settings takes times as a spreadsheet keeps them', async () => {
  for (const start of [time(7.5), 7.5 / 24, '7.30', '7:30 am']) {
    const settings = Object.entries({ van_modules: 4, crew_start: start, crew_hours: time(8.5), crew_days: '1,3' })
    const bytes = workbookOf({
      hubs: [
        ['hub_id', 'lat', 'lon'],
        ['A', 50, 8],
      ],
      settings,
    })
    const { tables } = await readCase({ name: 'case.xlsx', bytes }, { demand: 'none' })
    expect(crewOf(completeSettings(tables.settings))).toMatchObject({ start: 450, dayMinutes: 510, weekdays: [0, 2] })
  }
})

test('the command line names a van of 0, and a hub that no day can reach', async () => {
  const plan = (...set) =>
    hubshift('plan', town('Su 9-12'), '--out', scratchFolder(), ...set.flatMap((one) => ['--set', one]))
  expect(await plan('van_modules=0')).toMatchObject({ status: 2, stderr: expect.stringMatching(/van_modules.*from 1/) })
  expect(await plan('van_modules=4', 'crew_start=7.30', 'crew_days=Mo,We')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/reach hub A. Its access hours, Su 9-12.*start at 7.30/s),
  })
})

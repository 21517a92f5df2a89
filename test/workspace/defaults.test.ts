import { describe, expect, test } from 'vitest'
import { suggestCountry } from '../../src/demand/countries'
import { USUAL_ANSWERS } from '../../src/model/network-answers'
import { Store } from '../../src/store/store'
import { dailyCounts, DERIVED, derivedIn, LOCKERS, scenariosFor } from '../support/lockers'
import { csv, movesOf, openWorkspace } from '../support/workspace'

const OWN = JSON.parse(LOCKERS['settings.json'])
const PAPER = { period_hours: 1, consignment_cost: 100_000, tail_weeks: 0, min_slack_min: 0 }
const settingsOf = async ({ ask }) => (await ask('getNetwork')).layout.settings

async function exportedSettings({ download }, { ask }) {
  return JSON.parse((await download(await ask('exportCase', { format: 'folder' })))['settings.json'])
}

describe('a case that is opened', () => {
  test('has its settings derived once, listed as assumed, and exported', async () => {
    const workspace = openWorkspace()
    const network = await workspace.addCase(LOCKERS)
    expect(network.warnings).toMatchObject([{ message: expect.stringContaining('what overflow costs') }])
    const { plan, inputs } = await network.plan()
    expect(derivedIn(plan)).toEqual([...Object.entries(DERIVED).map((pair) => pair.join('=')), 'country=DE'])
    expect(inputs.settings).toEqual({ ...OWN, ...DERIVED })
    expect(await exportedSettings(workspace, network)).toEqual({ ...OWN, ...DERIVED })

    await network.ask('updateSettings', { set: { period_hours: 12, tail_weeks: 9 } })
    expect(derivedIn(await network.ask('getNetwork'))).toEqual(['consignment_cost=30', 'min_slack_min=10'])
    await network.ask('updateSettings', { reset: ['period_hours', 'tail_weeks'] })
    expect(await settingsOf(network)).toMatchObject(DERIVED)
  })

  test('with no demand has them derived from its first export', async () => {
    const { call, addCase } = openWorkspace()
    const { 'history.csv': history, ...files } = LOCKERS
    const network = await addCase(files)
    await call('commitImport', { preview: (await network.preview('january.csv', history)).preview })
    expect(await settingsOf(network)).toMatchObject(DERIVED)
  })

  test('with scenarios keeps the paper’s, stops when the history overtakes them, and derives without them', async () => {
    const { call, addCase } = openWorkspace()
    const network = await addCase({ ...LOCKERS, 'scenarios.csv': scenariosFor('2027-02-01', '2027-02-08') })
    expect(await settingsOf(network)).toMatchObject(PAPER)
    expect((await network.plan()).status).toBe('done')

    await call('commitImport', { preview: (await network.preview('later.csv', dailyCounts(30))).preview })
    await expect(network.plan()).rejects.toThrow(/overtaken.*undo their import.*week of 8 Feb 2027/)
    await expect(network.plan({ from: '2027-02-01' })).rejects.toThrow('overtaken')
    expect((await network.plan({ from: '2027-02-08' })).status).toBe('done')

    const { importId } = (await network.ask('listImports')).find(({ table }) => table === 'scenarios')
    await call('undoImport', { importId })
    expect(await network.plan()).toMatchObject({ status: 'done', layout: { settings: DERIVED } })
  })
})

test('a network that was stored with nothing derived keeps the paper’s values, and gains only a country', async () => {
  const first = openWorkspace()
  const { networkId } = await first.addCase(LOCKERS)
  await first.close()
  const store = new Store(first.path)
  store.networks.saveTables(networkId, { settings: OWN })
  store.db.close()

  const workspace = openWorkspace(first.path)
  const network = workspace.inNetwork(networkId)
  await workspace.call('commitImport', { preview: (await network.preview('later.csv', dailyCounts(35))).preview })
  const { plan, layout } = await network.plan()
  expect([layout.settings, derivedIn(plan)]).toMatchObject([PAPER, ['country=DE']])
  expect(await exportedSettings(workspace, network)).toEqual({ ...OWN, ...PAPER })
})

describe('the set-up', () => {
  async function setUp(answers) {
    const { call, upload, inNetwork } = openWorkspace()
    const preview = async (name, request) =>
      (await call('previewImport', { upload: await upload(name, LOCKERS[name]), ...request })).preview
    const hubsPreview = await preview('hubs.csv', { table: 'hubs' })
    const { networkId } = await call('createNetwork', {
      name: 'Frankfurt',
      hubsPreview,
      historyPreview: await preview('history.csv', { table: 'history', hubsPreview }),
      answers: { ...USUAL_ANSWERS, depot: { lat: 50.2, lon: 8.7, modules: 0 }, ...answers },
    })
    return { call, ...inNetwork(networkId) }
  }

  test('hauls idle modules back only for a cost that stops, also to depots that are added later', async () => {
    const toDepots = async ({ plan }) => movesOf((await plan()).plan.weeks[0]).filter((move) => />[^AB]/.test(move))
    expect(await toDepots(await setUp({ costThatStopsPerWeek: 25 }))).not.toEqual([])

    const owned = await setUp({ costThatStopsPerWeek: 0 })
    await owned.ask('addDepot', { depot: { depot_id: 'East', lat: 50.12, lon: 8.71, modules: 0 } })
    const file = csv('depot_id,lat,lon,modules', 'West,50.12,8.69,0')
    await owned.call('commitImport', {
      preview: (await owned.preview('depots.csv', file, { table: 'depots' })).preview,
    })
    expect((await owned.ask('getNetwork')).layout.depots.map((depot) => depot.holding_cost)).toEqual([25, 25, 25])
    expect(await toDepots(owned)).toEqual([])
  })

  test('keeps a chosen country, which can be changed to any that is known', async () => {
    const network = await setUp({ country: 'at' })
    const { countries, suggested } = await network.ask('listCountries')
    expect([(await settingsOf(network)).country, suggested]).toEqual(['AT', 'DE'])
    expect(countries.find(({ code }) => code === 'DE').regions.map(({ code }) => code)).toContain('DE-BY')
    await expect(network.ask('updateSettings', { set: { country: 'XX' } })).rejects.toThrow('a country code such as')
    await network.ask('updateSettings', { set: { country: 'de-by' } })
    expect((await settingsOf(network)).country).toBe('DE-BY')
  })
})

test('the suggested country is that of most hubs, and there is none at sea', async () => {
  const [strasbourg, kehl, sanJuan, atlantic] = [
    [48.58, 7.75],
    [48.57, 7.85],
    [18.4, -66.1],
    [44.5, -31.5],
  ].map(([lat, lon]) => ({ lat, lon }))
  expect(await suggestCountry([kehl, strasbourg, strasbourg, atlantic, atlantic, atlantic])).toBe('FR')
  expect(await suggestCountry([sanJuan])).toBe('PR')
  expect(await suggestCountry([atlantic])).toBeUndefined()
})

import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Sqlite from 'better-sqlite3'
import { expect, onTestFinished, test } from 'vitest'
import { NO_TABLES } from '../../src/model/tables'
import { copyInSteps } from '../../src/store/copies'
import { MIGRATIONS } from '../../src/store/migrations'
import { pack, unpack } from '../../src/store/packing'
import { Store } from '../../src/store/store'
import { scratchFolder } from '../support/product'

const newPath = () => join(scratchFolder(), 'depot.hubshift')
const tables = { ...NO_TABLES, hubs: [{ hub_id: 'A', lat: 1, lon: 2 }] }

function open(path = newPath()) {
  const store = new Store(path)
  onTestFinished(() => store.db.close())
  return store
}

test('a workspace keeps what was written, and records each migration once', () => {
  const first = open()
  const id = first.networks.add('North', false, tables)
  first.db.close()
  const again = open(first.db.path)
  expect(again.networks.tables(id)).toEqual(tables)
  expect(again.db.all('SELECT name FROM migrations')).toEqual(MIGRATIONS.map(({ name }) => ({ name })))
})

test('a workspace from a newer version is refused, and left as it was', () => {
  const { db } = open()
  db.run(`INSERT INTO migrations VALUES ('99-later', '')`)
  db.close()
  const before = readFileSync(db.path)
  expect(() => open(db.path)).toThrow(/newer or different version/)
  expect(readFileSync(db.path).equals(before)).toBe(true)
})

test('neither a spreadsheet nor another program’s database is taken for a workspace', () => {
  const [text, foreign] = [newPath(), newPath()]
  writeFileSync(text, 'hub_id,lat,lon\n'.repeat(100))
  new Sqlite(foreign).exec('CREATE TABLE songs (title)').close()
  for (const path of [text, foreign]) {
    const before = readFileSync(path)
    expect(() => open(path)).toThrow(/not a hubshift workspace/)
    expect(readFileSync(path).equals(before)).toBe(true)
  }
})

test('a workspace that is open cannot be opened a second time', () => {
  const { db } = open()
  db.close()
  open(db.path)
  expect(() => open(db.path)).toThrow(/another hubshift has it open/)
})

test('a workspace that another program switched to WAL is one file again, and locked as ever', () => {
  const { db } = open()
  db.close()
  new Sqlite(db.path).exec('PRAGMA journal_mode = WAL').close()
  const store = open(db.path)
  expect(() => open(db.path)).toThrow(/another hubshift has it open/)
  store.networks.add('North', false, tables)
  expect(existsSync(`${db.path}-wal`)).toBe(false)
})

test('a copy that meets a lock is refused, not passed off as finished', async () => {
  const source = new Sqlite(newPath()).exec('CREATE TABLE songs (title); BEGIN EXCLUSIVE')
  onTestFinished(() => source.close())
  await expect(copyInSteps(source, newPath())).rejects.toMatchObject({ reason: 'in-use' })
})

test('the database itself refuses a negative stock, and the whole transaction goes', () => {
  const { db, networks, ledger } = open()
  const id = networks.add('North', false, tables)
  const change = () => {
    ledger.add(id, '', { kind: 'bought', site: 'A', change: 2 })
    ledger.add(id, '', { kind: 'scrapped', site: 'A', change: -3 })
  }
  expect(() => db.transaction(change)).toThrow(/CHECK/)
  expect(ledger.balances(id).size).toBe(0)
  expect(ledger.entries(id, { limit: 10 })).toEqual([])
})

test('a full disk gets a clear message, and changes nothing', () => {
  const { db, networks } = open()
  db.get(`PRAGMA max_page_count = ${db.get('PRAGMA page_count').page_count}`)
  const hubs = Array.from({ length: 1000 }, (_, index) => ({ hub_id: `H${index}`, lat: 1, lon: 2 }))
  expect(() => db.transaction(() => networks.add('Big', false, { ...tables, hubs }))).toThrow(/the disk is full/)
  expect(db.all('SELECT * FROM networks')).toEqual([])
})

test('blocks whose import never finished are swept after a restart, and no others', () => {
  const first = open()
  const networkId = first.networks.add('North', false, tables)
  const kept = first.imports.stageBlock({ week: '2027-01-04' })
  const importId = first.imports.add({ networkId, file: 'a.csv', kind: 'history', summary: '' }, [kept])
  first.imports.stageBlock({ week: '2027-01-11' })
  expect(first.imports.sweepBlock()).toBe(false)
  first.db.close()

  const { imports } = open(first.db.path)
  expect([imports.sweepBlock(), imports.sweepBlock()]).toEqual([true, false])
  expect([...imports.blocks(importId)]).toEqual([{ week: '2027-01-04' }])
})

test('a table is stored once however its keys are ordered, and goes when nothing refers to it', () => {
  const { db, networks, documents } = open()
  const id = networks.add('North', false, tables)
  const { hubs } = networks.digests(id)
  expect(documents.put([{ lon: 2, lat: 1, hub_id: 'A' }])).toBe(hubs)
  networks.saveTables(id, { hubs: [{ hub_id: 'B', lat: 1, lon: 2 }] })
  documents.sweep()
  expect(db.get('SELECT 1 FROM documents WHERE digest = ?', hubs)).toBeUndefined()
  expect(networks.tables(id).hubs[0].hub_id).toBe('B')
})

test('a packed block reads back exactly, missing readings and parts of larger arrays included', () => {
  const block = {
    hubs: ['__proto__', '서울'],
    isPickup: Uint8Array.of(1, 0, 1),
    time: Int32Array.of(9, -5, 7, 8).subarray(1),
    parcels: Float64Array.of(0.1, NaN, 3),
    size: new Uint16Array(0),
  }
  expect(unpack(pack(block))).toEqual(block)
})

import { randomLcg } from 'd3-random'
import { describe, expect, test } from 'vitest'
import { demandRows } from '../../src/demand/history/history'
import { readCase } from '../../src/import/cases/read-case'
import { timeOf } from '../../src/model/calendar'
import { recordsOf, STILL_INSIDE } from '../../src/model/history-blocks'
import { completeSettings } from '../../src/model/settings'
import { pack, unpack } from '../../src/store/packing'
import { answersTo, input, stopsIn } from './answers'
import { historyFrom, networkOf } from './importing'
import { folderWith } from './scratch'

const staysIn = ({ blocks }) =>
  blocks.flatMap((block) =>
    block.hubs.flatMap((hub, at) =>
      recordsOf(block, at).map(
        ({ time, left }) =>
          `${hub} ${timeOf(time).slice(8, 13)} ${left === STILL_INSIDE ? '-' : timeOf(left).slice(8, 13)}`,
      ),
    ),
  )
/** Each step is "parcel,hub,word,DDTHH". */
const log = (...steps) =>
  ['Tracking,Locker,Event,Time', ...steps.map((step) => step.replace(/(\d\dT\d\d)$/, '2027-01-$1:00'))].join('\n')

test.each(['event-log', 'event-log-no-number'])('%s gives the ten parcels', async (folder) => {
  const read = await historyFrom(input(`${folder}/history.csv`))
  const stays = await historyFrom(input('dimensions/history.csv'), { map: { length: null, width: null, height: null } })
  expect(read).toMatchObject({ shape: 'steps', rows: stays.rows, problems: [] })
  expect([read.rows.length, stopsIn(read.rows)]).toEqual([192, 10])
})

describe.each([true, false])('with numbers: %s', (hasNumbers) => {
  test.each([
    ['Event', 'Delivered to locker', 'Picked up by customer', 'Out for delivery'],
    ['Status', 'Delivered', 'Collected', 'Pickup reminder sent'],
    ['Status', 'READY_TO_PICKUP', 'DELIVERED', 'OUT_FOR_DELIVERY'],
    ['Action', 'Stored', 'Withdrawn', 'Announced'],
    ['Action', 'parcelDeposited', 'parcelRetrieved', 'labelCreated'],
    ['Type', 'IN', 'OUT', 'SMS'],
    ['Vorgang', 'Einlagerung', 'Entnahme', 'Erinnerung'],
    ['Ereignis', 'eingelegt', 'abgeholt', 'in Zustellung'],
    ['Événement', 'Colis déposé', 'Colis retiré', 'En cours de livraison'],
    ['Estado', 'Depositado', 'Recogido', 'En reparto'],
    ['Stato', 'Depositato', 'Ritirato', 'In consegna'],
    ['Gebeurtenis', 'Geplaatst', 'Opgehaald', 'Onderweg'],
    ['Zdarzenie', 'Umieszczona w paczkomacie', 'Odebrana', 'W doręczeniu'],
    ['状态', '已入柜', '已取件', '派送中'],
  ])('%s: %s, %s, and %s which is neither', async (heading, came, went, neither) => {
    const text = log(`P1,A,${went},04T18`, `P1,A,${neither},04T07`, `P1,A,${came},04T09`).replace('Event', heading)
    const read = await historyFrom(hasNumbers ? text : text.replace(/^\w+,/gm, ''))
    expect(read).toMatchObject({ shape: 'steps', problems: [] })
    expect(staysIn(read)).toEqual(['A 04T09 04T18'])
  })
})

test.each([
  [
    'comes twice',
    ['P1,A,stored,04T09', 'P1,A,collected,04T12', 'P1,A,stored,05T09', 'P1,A,collected,05T10'],
    ['A 04T09 04T12', 'A 05T09 05T10'],
  ],
  [
    'is said twice to be in',
    ['P1,A,stored,04T09', 'P1,A,ready for pickup,04T10', 'P1,A,collected,04T12'],
    ['A 04T09 04T12'],
  ],
  [
    'moves to another hub',
    ['P1,A,stored,04T09', 'P1,B,stored,05T09', 'P1,B,collected,05T12'],
    ['A 04T09 05T09', 'B 05T09 05T12'],
  ],
  [
    'shares its number with another hub’s',
    ['P1,A,stored,04T09', 'P1,B,stored,04T10', 'P1,B,collected,04T12', 'P1,A,collected,04T15'],
    ['A 04T09 04T15', 'B 04T10 04T12'],
  ],
  [
    'expires',
    ['P1,A,stored,04T09', 'P1,A,expired,07T09', 'P2,A,stored,04T10', 'P2,A,collected,04T11'],
    ['A 04T09 07T09', 'A 04T10 04T11'],
  ],
  [
    'expires and is sent back from the depot',
    ['P1,A,stored,04T09', 'P1,A,not collected,07T09', 'P1,Depot,returned to sender,08T11'],
    ['A 04T09 08T11'],
  ],
  ['leaves within its minute', ['P1,A,collected,04T09', 'P1,A,stored,04T09'], ['A 04T09 04T09']],
  [
    'came before the log, or is still inside',
    ['P0,A,collected,04T08', 'P1,A,stored,04T09', 'P2,A,stored,04T10', 'P2,A,collected,04T11'],
    ['A 04T09 -', 'A 04T10 04T11'],
  ],
])('a parcel that %s', async (_, steps, stays) => {
  const read = await historyFrom(log(...steps), {}, networkOf('A', 'B'))
  expect([read.messages, staysIn(read)]).toEqual(['', stays])
})

test('each unknown word is a question', async () => {
  const text = log('P1,A,10,04T09', 'P1,A,20,04T18')
  const { problems, directions } = await historyFrom(text)
  expect(directions.map(({ meaning }) => meaning)).toEqual([null, null])
  const answers = { ...problems[0].choices[0].answer.directions, ...problems[1].choices[2].answer.directions }
  expect(staysIn(await historyFrom(text, { directions: answers }))).toEqual(['A 04T09 04T18'])
})

test.each([
  ['stored', 'collected'],
  ['ready for pickup', 'delivered'],
])('a long log that is sorted by step: %s, %s', async (came, went) => {
  const rows = (word, when) => Array.from({ length: 1500 }, (_, at) => `P${at},A,${word},${when}`)
  for (const steps of [
    [...rows(came, '04T09'), ...rows(went, '04T18')],
    [...rows(went, '04T18'), ...rows(came, '04T09')],
  ]) {
    const read = await historyFrom(log(...steps))
    expect([read.shape, read.messages, staysIn(read)]).toEqual(['steps', '', Array(1500).fill('A 04T09 04T18')])
  }
})

test('deliveries and pickups stay scans, and so does a log whose leavings the mapping skips', async () => {
  const stops = await historyFrom(log('P1,A,Delivery,04T09', 'P2,A,Pickup,04T18'))
  expect(stops).toMatchObject({
    shape: 'scans',
    rows: ['A 2027-01-04T09:00 0 1 1', 'A 2027-01-04T18:00 1 0 1'],
    problems: [],
  })
  const skipped = await historyFrom(log('P1,A,stored,04T09', 'P1,A,withdrawn,04T18'), {
    directions: { withdrawn: 'skip' },
  })
  expect(skipped).toMatchObject({ shape: 'scans', rows: ['A 2027-01-04T09:00 0 1 1'], problems: [] })
})

test('in and out under the clean heading are a question', async () => {
  const text = 'hub_id,time,direction\nA,2027-01-04 09:00,IN\nA,2027-01-04 18:00,OUT'
  const [steps, skipped, counted] = await answersTo(text, 'directions')
  expect([staysIn(steps), stopsIn(skipped.rows), stopsIn(counted.rows)]).toEqual([['A 04T09 04T18'], 1, 2])
})

test('a list of parcels with the latest status of each is a question', async () => {
  const text = log('P1,A,Collected,04T09', 'P2,A,Collected,05T09', 'P3,A,Stored,06T09').replace('Event', 'Status')
  const [parcels] = await answersTo(text, 'shape')
  expect([parcels.messages, stopsIn(parcels.rows)]).toEqual(['', 3])
})

test('rows of one parcel with no step are a question', async () => {
  const answers = await answersTo('Tracking,Locker,Time\nP1,A,2027-01-04 09:05\nP1,A,2027-01-04 18:05', 'shape')
  expect(answers.map(({ rows }) => rows.length)).toEqual([1, 2])
})

const START = Date.UTC(2027, 0, 4) / 60_000

/** Steps at whole quarters of an hour, so that many share a minute. */
function randomSteps(random, days, lostShare = 0) {
  return Array.from({ length: 12 * days }, (_, at) => {
    const [hub, size] = ['AB'[Math.floor(2 * random())], 'SL'[Math.floor(2 * random())]]
    const came = START + 15 * Math.floor(96 * days * random())
    const steps = [
      [came, 'stored'],
      [came + 15 * Math.floor(200 * random()), 'collected'],
    ].slice(0, random() < lostShare ? 1 : 2)
    return steps.map(([time, word]) => ({ time, line: `P${at},${hub},${word},${timeOf(time)},${size}` }))
  })
    .flat()
    .filter(({ time }) => time < START + days * 1440)
}

function textOf(steps, hasNumbers) {
  const text = ['Tracking,Locker,Event,Time,Size', ...steps.map(({ line }) => line)].join('\n')
  return hasNumbers ? text : text.replace(/^\w+,/gm, '')
}

test.each([1, 2, 3, 4, 5, 6])(
  'logs that are cut anywhere, overlap and are stored give what one gives: seed %d',
  async (seed) => {
    const random = randomLcg(seed / 7)
    const [steps, hasNumbers] = [randomSteps(random, 28), seed % 2 === 0]
    const cuts = [0, ...[1, 2, 3].map((week) => 1440 * (7 * week + 2 * random())), Infinity]
    const parts = cuts.slice(1).map((to, at) => {
      const from = cuts[at] - (seed > 2 ? 4000 * random() : 0)
      return steps.filter(({ time }) => time >= START + from && time < START + to)
    })
    const blocksOf = async (some) =>
      (await historyFrom(textOf(some, hasNumbers))).blocks.map((block) => unpack(pack(block)))
    const demand = (blocks) => [...demandRows(blocks, completeSettings({ size_m3: { S: 1, L: 4 } }))]
    const whole = demand(await blocksOf(steps))
    expect(whole.length).toBeGreaterThan(1000)
    expect(demand((await Promise.all(parts.reverse().map(blocksOf))).flat())).toEqual(whole)
  },
)

test('in a case, an export with only arrivals or only leavings is a log like the others', async () => {
  const { history } = await readCase(
    folderWith({
      'hubs.csv': 'hub_id,lat,lon\nA,50,8',
      'history-1.csv': log('P1,A,stored,04T09', 'P2,A,stored,04T10'),
      'history-2.csv': log('P1,A,collected,04T11'),
      'history-3.csv': log('P2,A,collected,04T12', 'P3,A,stored,04T13', 'P3,A,collected,04T14'),
    }),
  )
  expect([...demandRows(history, completeSettings({ parcel_m3: 1 }))].map(({ volume_m3 }) => volume_m3)).toEqual([
    1, 2, 1, 1,
  ])
})

test('a log with no numbers that loses leavings is a question', async () => {
  const textWith = (lostShare) => textOf(randomSteps(randomLcg(0.3), 140, lostShare), false)
  expect((await historyFrom(textWith(0))).messages).toBe('')
  const [arrivals] = await answersTo(textWith(0.03), 'shape')
  expect([arrivals.shape, stopsIn(arrivals.rows)]).toEqual(['scans', 1680])
})

test('parcels delivered and others picked up, each in one row, are two kinds of stop', async () => {
  const read = await historyFrom(log('P1,A,Delivered,04T09', 'P2,A,Picked up,07T18'))
  expect(read).toMatchObject({
    shape: 'scans',
    rows: ['A 2027-01-04T09:00 0 1 1', 'A 2027-01-07T18:00 1 0 1'],
    problems: [],
  })
})

test('a log that never says when parcels left gives their arrivals', async () => {
  const read = await historyFrom(
    log('P1,A,announced,04T09', 'P1,A,stored,05T09', 'P2,A,announced,11T09', 'P2,A,stored,12T09'),
  )
  expect(read.rows).toEqual(['A 2027-01-05T09:00 0 1 1', 'A 2027-01-12T09:00 0 1 1'])
})

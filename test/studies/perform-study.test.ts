import { describe, expect, test } from 'vitest'
import { digestOf } from '../../src/planning/digest'
import { STUDIES } from '../../src/studies/registry'
import { randomCase } from '../support/networks'
import { perform, subjectOf } from './subjects'

const given = () => randomCase(3, 'ordinary', { hubCount: 5, weeks: 3 })

/** Runs the savings study, and lists the steps that it had to do. */
async function run(subject, remembered = new Map(), options = {}) {
  const done = new Map()
  const report = async (events) =>
    void (events.type === 'step' && !events.isRecalled && done.set(events.digest, events.json))
  return { result: await perform('savings', subjectOf(subject), options, { remembered, report }), done }
}

describe('resuming', () => {
  test('gives the same result from any step, and does only the rest', async () => {
    const subject = given()
    for (const hub of subject.tables.hubs) delete hub.modules
    subject.tables.depots[0].modules = 40
    const whole = await run(subject)
    for (let finished = 1; finished <= 6; finished++) {
      const { result, done } = await run(subject, new Map([...whole.done].slice(0, finished)))
      expect(result).toEqual(whole.result)
      expect(done.size).toBe(6 - finished)
    }
  })

  test.each([
    ['a hub', (subject) => void (subject.tables.hubs[2].holding_cost += 1)],
    ['a setting', (subject) => void (subject.tables.settings.rider_wage = 11)],
    ['one volume', (subject) => void (subject.scenarios.weeks[2].volumeM3[3] += 0.001)],
    ['the weeks', () => ({ weeks: 2 })],
    ['the seed', () => ({ seed: 2 })],
    ['the gap', () => ({ gap: 0.01 })],
    ['a parameter', () => ({ parameters: { 'time-limit': 99 } })],
  ])('reuses nothing after a change to %s', async (_, change) => {
    const { done } = await run(given())
    const changed = given()
    const options = change(changed)
    expect((await run(changed, done, options)).done.size).toBe(6)
  })

  test('reuses everything on another number of threads', async () => {
    expect((await run(given(), (await run(given())).done, { threads: 2 })).done.size).toBe(0)
  })
})

test('a digest ignores the order of keys, and nothing else', () => {
  expect(digestOf({ a: 1, b: [Float64Array.of(1)] })).toBe(digestOf({ b: [Float64Array.of(1)], a: 1 }))
  const values = [null, NaN, Infinity, 0, '0', [1, 2], [2, 1], Float64Array.of(1, 2), Float64Array.of(1, 2).subarray(1)]
  expect(new Set(values.map(digestOf)).size).toBe(values.length)
})

test('progress counts the steps', async () => {
  const heard = new Set()
  const report = async ({ progress }) => void (progress && heard.add(`${progress.done}/${progress.total}`))
  await perform('costs', subjectOf(given()), {}, { report })
  expect([...heard]).toEqual(['0/5', '1/5', '2/5', '3/5', '4/5'])
})

test.each(STUDIES.filter(({ needs }) => needs !== 'demand'))('$name says what it lacks', async ({ name }) => {
  await expect(perform(name, subjectOf(given()))).rejects.toThrow(/needs .*history of demand, and there is none/)
})

test('parameters are checked', async () => {
  const scaling = (parameters) => perform('scaling', subjectOf(given()), { parameters })
  await expect(scaling({ sizes: 1.5 })).rejects.toThrow('enter a whole number from 1 to 8')
  await expect(scaling({ size: 2 })).rejects.toThrow('no option "size"')
})

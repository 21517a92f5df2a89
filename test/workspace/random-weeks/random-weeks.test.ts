// Random Fridays at a depot, through the app's calls, beside a model. HUBSHIFT_SEEDS sets how many depots are tried.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { openWorkspace } from '../../support/workspace'
import { expectSound } from './checks'
import { newModel, STEPS } from './steps'
import { CASE } from './town'
import { getVan, loseVan, TRIP_STEPS } from './van-steps'

const ALL_STEPS = { ...STEPS, ...TRIP_STEPS, getVan, loseVan }
const DEPOTS = Number(process.env.HUBSHIFT_SEEDS ?? 1)

/** The steps that changed something, so that a test in which all is refused does not pass. */
const taken = new Set()

/** The choices are resolved against the state that the step meets, such as which order to mark. */
const commandFor = (name) =>
  fc.noBias(fc.array(fc.nat(9999), { minLength: 4, maxLength: 4 })).map((choices) => ({
    check: () => true,
    async run(model, app) {
      const hasChanged = (await ALL_STEPS[name](model, app, choices).catch(app.failAt(name))) !== false
      if (hasChanged) taken.add(name)
      app.trail.push(hasChanged ? name : `(${name})`)
      await expectSound(model, app).catch(app.failAt('the checks'))
    },
    toString: () => `${name}(${choices})`,
  }))

const anyOf = (names, maxLength) =>
  fc.array(fc.oneof(...names.map(commandFor)), { minLength: 1, maxLength, size: 'max' })

/** The routine, with any steps between its own. Steps that are all random seldom get as far as an order. */
const friday = fc.tuple(
  commandFor('importWeek'),
  anyOf(['settle', 'mark', 'count', 'close', 'reopen', 'backUp'], 4),
  commandFor('plan'),
  anyOf(['edit', 'plan', 'backUp', 'approve'], 2),
  commandFor('approve'),
  anyOf(['mark', 'count'], 2),
  anyOf(Object.keys(STEPS), 4),
)

const everyStep = fc
  .shuffledSubarray(Object.keys(STEPS), { minLength: Object.keys(STEPS).length })
  .chain((names) => fc.tuple(...names.map(commandFor)))

async function openDepot() {
  const workspace = openWorkspace()
  const { networkId } = await workspace.addCase(CASE)
  const use = (opened) => Object.assign(app, opened, opened.inNetwork(networkId))
  const app = {
    backups: [],
    exported: new Set(),
    trail: [],
    restart: () => app.close().then(() => use(openWorkspace(app.path))),
    failAt: (step) => (error) => {
      error.message = `In ${step}, after ${app.trail.join(', ')}: ${error.message}`
      throw error
    },
  }
  return use(workspace)
}

async function expectEveryStepHolds(weeks, names) {
  taken.clear()
  const property = fc.asyncProperty(weeks, async (steps) => {
    const app = await openDepot()
    await fc.asyncModelRun(() => ({ model: newModel(), real: app }), steps.flat(2)).finally(() => app.close())
  })
  // Shrinking would plan hundreds of weeks again.
  await fc.assert(property, { seed: 1, numRuns: DEPOTS, endOnFailure: true, unbiased: true })
  expect([...taken]).toEqual(expect.arrayContaining(names))
}

test(
  'through random weeks the fleet adds up, previews come true, totals agree and no order is issued twice',
  () => expectEveryStepHolds(fc.tuple(friday, friday, everyStep, friday, friday, everyStep), Object.keys(STEPS)),
  DEPOTS * 180_000,
)

const inTurn = (...names) => fc.tuple(...names.map(commandFor))
const driving = anyOf([...Object.keys(TRIP_STEPS), 'tick', 'count', 'mark', 'recordModules'], 4)

test(
  'so it does with a van that comes and goes while orders are open, and whose trips are broken off',
  () => {
    const weeks = fc.tuple(
      inTurn('plan', 'approve', 'getVan', 'importWeek', 'plan', 'approve', 'breakOff'),
      driving,
      inTurn('takeBack', 'tick', 'settle', 'importWeek', 'plan', 'approve', 'breakOff', 'count', 'restart'),
      driving,
      inTurn('importWeek', 'plan', 'approve', 'tick', 'loseVan', 'importWeek', 'plan', 'approve', 'settle'),
    )
    return expectEveryStepHolds(weeks, [...Object.keys(TRIP_STEPS), 'approve', 'settle', 'count'])
  },
  DEPOTS * 180_000,
)

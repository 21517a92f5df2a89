import { sum } from 'd3-array'
import { expect, test } from 'vitest'
import { dateOf, dayOf } from '../../src/model/calendar'
import { roadKm } from '../../src/model/distances'
import { editsOf } from '../../src/model/edits'
import { crewDaysOf } from '../../src/model/trips'
import { checkPlanFits, priceEditedPlan } from '../../src/planning/edits/price-edits'
import { explainHubs } from '../../src/planning/reasons/explain-hub'
import { explainPlan } from '../../src/planning/reasons/explain-plan'
import { dice, randomCase } from '../support/networks'
import { expectClose, openPlanner, unlessRefused } from './planner'

const SEEDS = Number(process.env.HUBSHIFT_SEEDS ?? 3)

/** Drives the trips stop by stop, with none of the product's timing. */
function expectDrivable({ sites, ...network }, plan) {
  const { settings: set } = network
  const between = roadKm({ ...network, sites })
  const place = (id) => sites.findIndex((site) => site.id === id)
  const stock = { ...plan.starting_modules }
  for (const { trips, modules, cost, moves, week } of plan.weeks) {
    const stops = trips.flatMap(({ date, stops: own }) => own.map((stop) => ({ ...stop, at: date + stop.arrives })))
    for (const { site, loads } of stops.sort((a, b) => a.at.localeCompare(b.at)))
      expect((stock[site] -= loads)).toBeGreaterThanOrEqual(0)
    expect(stock).toEqual(modules)
    const costs = crewDaysOf(trips).map((day) => {
      const path = day.flatMap((trip) => trip.stops)
      let load = 0
      for (const { loads } of path) expect([(load += loads) >= 0, load <= set.van_modules]).toEqual([true, true])
      expect(path.at(-1).site).toBe(path[0].site)
      const km = sum(path.slice(1), ({ site }, at) => between(place(path[at].site), place(site)))
      const visits = path.filter(({ site }) => place(site) < network.hubs.length)
      const minutes =
        (60 * km) / set.van_kmh + sum(visits, ({ loads }) => set.visit_min + set.module_min * Math.abs(loads))
      expect(minutes).toBeLessThan(60 * set.crew_hours + 1e-6)
      return set.crew_day_cost + (minutes * set.crew_cost_per_hour) / 60 + km * set.van_cost_per_km
    })
    expectClose(cost.relocation, sum(costs))
    const holds = ({ kind, trip, modules: count, ...edit }) => {
      if (kind === 'stop') return sum(stops, ({ site, loads }) => (site === edit.site ? -loads : 0)) === count
      if (kind === 'trip') return trips.some(({ date, crew }) => date === trip.date && crew === trip.crew)
      return (moves.find(({ from, to }) => from === edit.from && to === edit.to)?.modules ?? 0) === count
    }
    expect(editsOf(plan).filter((edit) => edit.week === week && !holds(edit))).toEqual([])
  }
}

function randomChange({ sites, hubs }, plan, { pick, whole, chance }) {
  const { week, moves, trips } = pick(...plan.weeks)
  const trip = whole(0, trips.length - 1)
  const place = () => whole(1, (trips[trip]?.stops.length ?? 3) - 2)
  const { from, to } =
    moves.length > 0 && chance(0.6) ? pick(...moves) : { from: pick(...sites).id, to: pick(...sites).id }
  return pick(
    { week, from, to, modules: whole(0, 3) },
    { kind: 'stop', week, site: pick(...hubs).id, modules: whole(-2, 2) },
    { kind: 'trip', week, trip, to: { date: dateOf(dayOf(week) + whole(0, 4)), crew: whole(1, 2) } },
    { kind: 'stop-order', week, trip, from: place(), to: place() },
  )
}

test.each(['ordinary', 'scarce modules', 'several depots', 'road distances', 'rules and a cap'])(
  'after any edits, trips that are not flagged can be driven at their price, and a re-plan keeps the edits: %s',
  async (trait) => {
    let replans = 0
    for (let seed = 1; seed <= SEEDS; seed++) {
      const roll = dice(seed + 100 * trait.length)
      const settings = {
        van_modules: roll.whole(2, 4),
        crews: 2,
        crew_hours: roll.pick(4, 8),
        crew_day_cost: 30,
        consignment_cost: 400,
      }
      const given = randomCase(roll.whole(1, 1e6), trait, { weeks: 2, hubCount: 5, settings })
      const planner = await openPlanner(given, { lookahead: roll.whole(0, 1) })
      const { network } = planner
      const plan = await unlessRefused(planner.plan())
      if (!plan) continue
      await checkPlanFits(planner, network, plan)
      let [changes, shown, edited] = [[], plan, plan]
      for (let tries = 0; tries < 10; tries++) {
        const more = [...changes, randomChange(network, shown, roll)]
        const priced = await unlessRefused(priceEditedPlan(planner, planner, plan, more))
        if (!priced) continue
        ;[changes, shown] = [more, priced]
        if (!priced.trip_faults) expectDrivable(network, (edited = priced))
      }
      await checkPlanFits(planner, network, edited)
      for (const { figures } of (await explainPlan(edited, planner)).weeks.flatMap(({ moves }) => moves))
        expect(figures.cost).not.toBeNaN()
      for (const { hub, one_more } of await explainHubs(edited, 0, [0, 1], planner))
        expect(one_more.move_cost === null, hub).toBe(one_more.visit === 'none')

      const replanned = await unlessRefused(planner.plan({ near: edited, keepsEdits: true }))
      // The edited plan is itself a way to keep the edits, unless it breaks a limit.
      expect(Boolean(replanned) || edited.edit_warnings.some(({ code }) => code === 'breach.warning')).toBe(true)
      if (!replanned) continue
      replans += editsOf(replanned).length
      expectDrivable(network, replanned)
      const arranged = ({ trip_edits = [] }) =>
        trip_edits.flatMap(({ week, trip }) => (trip ? [[week, trip.date, trip.crew]] : []))
      expect(arranged(replanned)).toEqual(arranged(edited))
      for (const edit of editsOf(edited)) {
        const [was, now] = [edited, replanned].map(({ weeks }) => weeks.find(({ week }) => week === edit.week).modules)
        for (const id of [edit.site, edit.from, edit.to].filter((site) => site?.startsWith('H')))
          expect(now[id]).toBe(was[id])
      }
    }
    expect(replans).toBeGreaterThan(0)
  },
)

// Three lockers whose report can be worked out by hand, and a planner who works through their weeks.
import { addWeeks, dateOf, dayOf, timeOf } from '../../src/model/calendar'
import { csv } from './workspace'

const FIRST_WEEK = '2027-01-04'
export const weekNumber = (number) => addWeeks(FIRST_WEEK, number)
export const dayNumber = (number) => dateOf(dayOf(FIRST_WEEK) + number)

/** `parcelsAt(hub, day)` come in the morning and leave that evening. Every third is the second carrier's. */
export function historyOf(hubs, [from, to], parcelsAt, { sizeOf } = {}) {
  const rows = []
  for (let day = from; day < to; day++) {
    const start = 1440 * (dayOf(FIRST_WEEK) + day)
    for (const hub of hubs) {
      for (let number = 0; number < parcelsAt(hub, day); number++) {
        const [arrived, left] = [start + 480 + 3 * number + (day % 3), start + 1080 + number].map(timeOf)
        rows.push([hub, arrived, left, number % 3 === 2 ? 'Swift' : 'Post', ...(sizeOf ? [sizeOf(number)] : [])])
      }
    }
  }
  return csv(`hub_id,arrived,left,source${sizeOf ? ',size' : ''}`, ...rows)
}

/** A module holds 10 parcels and costs 14 a week, a parcel's overflow 5 a day, and a move 20. */
export function reportTown(history, { settings = {}, modules = [1, 2, 1], limitOfB = 2 } = {}) {
  return {
    'hubs.csv': csv(
      'hub_id,name,lat,lon,modules,max_modules,cell',
      `A,Alder Road,50,8,${modules[0]},6,N`,
      `B,Birch Lane,50,8.03,${modules[1]},${limitOfB},N`,
      `C,Cedar Court,50,8.06,${modules[2]},6,N`,
    ),
    'depots.csv': csv('depot_id,name,lat,lon,modules', 'D,Depot,49.97,8.03,10'),
    'history.csv': history,
    'settings.json': JSON.stringify({
      period_hours: 24,
      module_m3: 0.3,
      holding_cost: 14,
      consignment_cost: 50,
      relocation_fixed_cost: 20,
      relocation_cost_per_km: 0,
      pooling_km: 0,
      tail_weeks: 4,
      scenario_count: 20,
      ...settings,
    }),
  }
}

/** `town` is what `addCase` gives. */
export function weeklyWork({ call }, town) {
  return {
    async approve(week, options = {}) {
      const { runId } = await town.plan({ from: week, weeks: 1, ...options })
      const { orderNumbers } = await call('approveWeek', { runId, week })
      return (await town.ask('listOrders', { week })).filter(({ number }) => orderNumbers.includes(number))
    },
    async mark(orders, status, more = {}) {
      const marks = orders.map(({ number }) => ({ number, status, ...more }))
      if (marks.length > 0) await town.ask('markOrders', { marks })
    },
    bring: async (history) => call('commitImport', { preview: (await town.preview('week.csv', history)).preview }),
  }
}

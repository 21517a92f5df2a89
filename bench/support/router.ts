export { readCase } from '../../src/import/cases/read-case'
export { completeNetwork } from '../../src/model/network'
export { routeWeek } from '../../src/solver/trips/route-week'

import { completeNetwork } from '../../../src/model/network'
import { DEFAULT_PLAN_OPTIONS } from '../../../src/model/plan'
import { NO_TABLES } from '../../../src/model/tables'
import { Planner } from '../../../src/planning/planner'
import { paths } from '../../support/networks'

export async function withPlan({ tables, scenarios }, options, use) {
  const network = completeNetwork({ ...NO_TABLES, ...tables })
  const input = { network, scenarios, options: { ...DEFAULT_PLAN_OPTIONS, threads: 1, ...options } }
  const planner = await Planner.open(input, paths)
  try {
    return await use(await planner.plan(), planner)
  } finally {
    planner.close()
  }
}

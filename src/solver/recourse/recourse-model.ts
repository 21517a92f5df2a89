import { LinearModel } from '../engine/linear-model'
import type { RecourseLp } from './pooling-graph'

/** A period's LP written down for HiGHS, with rows and columns numbered as `RecourseLp` says. */
export function recourseModel(lp: RecourseLp): LinearModel {
  const { nodeCount, arcFrom, arcTo, arcCost, arcHours, consignmentPrice } = lp.graph
  const model = new LinearModel()
  for (const overflow of lp.overflow) model.row(overflow, Infinity)
  for (const hours of lp.courierHours) model.row(-hours, Infinity)
  const riders = model.row(-lp.riderM3, Infinity)
  arcCost.forEach((cost, arc) => {
    const column = model.column(cost)
    model.entry(arcFrom[arc], column, 1)
    model.entry(arcTo[arc], column, -1)
    model.entry(nodeCount + arcFrom[arc], column, -arcHours[arc])
    model.entry(riders, column, -1)
  })
  consignmentPrice.forEach((price, node) => model.entry(node, model.column(price), 1))
  return model
}

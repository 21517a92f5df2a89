/** What orders add up to. Every screen and export takes its figures from here. */
import { sum } from 'd3-array'
import type { Move } from './plan'
import { crewDaysOf, type Trip } from './trips'

export type OrderStatus = 'issued' | 'done' | 'partly-done' | 'still-coming' | 'cancelled'

export interface OrderProgress {
  readonly status: OrderStatus
  readonly moved: number
}

export function isOpen(status: OrderStatus): boolean {
  return status === 'issued' || status === 'still-coming'
}

/** A planned move, or an order. `short` is the part of an open order that its site will not have. */
type Countable = Pick<Move, 'modules' | 'km' | 'cost'> & Partial<OrderProgress> & { readonly short?: number }

/** Cancelled orders count in `cancelled` alone. */
type OrderTotals = Readonly<Record<'orders' | 'cancelled' | 'modules' | 'km' | 'cost', number>>

/** The modules that an order has taken, or will take, from one site to the other. */
export function modulesMovedBy({ modules, status, moved, short = 0 }: Countable): number {
  if (status === 'cancelled') return 0
  return status === 'partly-done' ? (moved ?? modules) : modules - short
}

/** The cost of those modules. */
export function costOfOrder(order: Countable): number {
  const moved = modulesMovedBy(order)
  return moved === order.modules ? order.cost : (order.cost * moved) / order.modules
}

export function totalsOf(all: readonly Countable[]): OrderTotals {
  const orders = all.filter(({ status }) => status !== 'cancelled')
  return {
    orders: orders.length,
    cancelled: all.length - orders.length,
    modules: sum(orders, modulesMovedBy),
    km: sum(orders, ({ km }) => km),
    cost: sum(orders, costOfOrder),
  }
}

type CountableTrip = Pick<Trip, 'crew' | 'date' | 'km' | 'minutes'> & Partial<Pick<OrderProgress, 'status'>>

/** What trips take, without those that were cancelled. Their modules and their cost are those of their orders. */
export function crewTotals(all: readonly CountableTrip[]): Record<'days' | 'trips' | 'km' | 'minutes', number> {
  const trips = all.filter(({ status }) => status !== 'cancelled')
  return {
    days: crewDaysOf(trips).length,
    trips: trips.length,
    km: sum(trips, ({ km }) => km),
    minutes: sum(trips, ({ minutes }) => minutes),
  }
}

/** A sheet also lists what is still coming from earlier weeks. That counts towards the week that it was issued for. */
export function sheetTotals(
  orders: readonly (Countable & { readonly issuedFor?: string })[],
): Record<'own' | 'earlier', OrderTotals> {
  return {
    own: totalsOf(orders.filter(({ issuedFor }) => issuedFor === undefined)),
    earlier: totalsOf(orders.filter(({ issuedFor }) => issuedFor !== undefined)),
  }
}

/** Whether cancelling has taken all these approvals back. One that issued no orders stands until it is withdrawn. */
export function areCalledOff(
  approvals: readonly { readonly orderNumbers: readonly number[] }[],
  orders: readonly (Pick<OrderProgress, 'status'> & { readonly number: number })[],
): boolean {
  const cancelled = new Set(orders.filter(({ status }) => status === 'cancelled').map(({ number }) => number))
  return (
    approvals.length > 0 &&
    approvals.every(
      ({ orderNumbers }) => orderNumbers.length > 0 && orderNumbers.every((number) => cancelled.has(number)),
    )
  )
}

/** The approvals that a week's orders rest on. Those that were called off are left out, unless there is no other. */
export function approvalsInForce<Approval extends { readonly orderNumbers: readonly number[] }>(
  approvals: readonly Approval[],
  orders: Parameters<typeof areCalledOff>[1],
): readonly Approval[] {
  const standing = approvals.filter((approval) => !areCalledOff([approval], orders))
  return standing.length > 0 ? standing : approvals
}

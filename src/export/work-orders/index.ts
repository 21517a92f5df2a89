/** Work orders as files. The XLSX, PDF and XML libraries are loaded only when their format is asked for. */
import type { IsoDate } from '../../model/calendar'
import { msg, someOf, withoutRepeats, type Message } from '../../model/message'
import { removalsOf, type Removal, type TimesToEmpty } from '../../model/removals'
import type { Paper, WorkOrders, WorkOrderFormat } from '../../model/work-orders'
import { carrierCsv, tripsCsv, workOrdersCsv } from './csv'
import type { PdfFile } from './pdf/printing'

interface ExportOptions {
  /** Starts each file's name, but for the routes. */
  readonly name: string
  readonly paper: Paper
  /** The folder of the built entry files, where the build puts the PDF's fonts. */
  readonly buildFolder: string
  readonly today: IsoDate
  readonly timesToEmpty?: TimesToEmpty
  /** Narrows the crew's pages and the routes to one crew's day. */
  readonly only?: { readonly date: IsoDate; readonly crew: number }
}

interface WorkOrderFiles {
  /** By name. */
  readonly files: Readonly<Record<string, Uint8Array>>
  /** For the planner: what could not be printed as it is written. */
  readonly warnings: readonly Message[]
  /** That it is too late for some modules to empty by themselves. Unlike the warnings, this depends on the day. */
  readonly lateNotice?: Message
}

/** Whether `workOrderFiles` could have written this file under the name "work-orders". */
export function isWorkOrderFile(name: string): boolean {
  return /^(work-orders(\.(csv|xlsx|pdf)|-(trips|carrier)\.csv|-(planner|carrier)\.pdf)|route-\d{4}-\d\d-\d\d-crew-\d+\.gpx)$/.test(
    name,
  )
}

export async function workOrderFiles(
  orders: WorkOrders,
  formats: readonly WorkOrderFormat[],
  options: ExportOptions,
): Promise<WorkOrderFiles> {
  const { name, paper, today, timesToEmpty = new Map() } = options
  const hasTrips = orders.weeks.some(({ days }) => days !== undefined)
  const removals = removalsOf(orders, timesToEmpty, today)
  const days = withOnly(orders, options.only)
  const files: Record<string, Uint8Array> = {}
  const warnings: Message[] = []
  const addPdf = (ending: string, pdf: PdfFile): void => {
    files[name + ending] = pdf.bytes
    warnings.push(...pdf.warnings)
  }
  const writers: Record<WorkOrderFormat, () => Promise<void> | void> = {
    csv() {
      files[`${name}.csv`] = workOrdersCsv(orders, hasTrips)
      if (hasTrips) files[`${name}-trips.csv`] = tripsCsv(orders)
    },
    async xlsx() {
      const { workOrdersXlsx } = await import('./xlsx')
      files[`${name}.xlsx`] = await workOrdersXlsx(orders, hasTrips ? removals : undefined, paper)
    },
    async pdf() {
      if (hasTrips) addPdf('.pdf', await (await import('./pdf/crew-pages')).crewPdf(days, options))
      else addPdf('.pdf', await (await import('./pdf/document')).workOrdersPdf(orders, options))
    },
    async planner() {
      if (hasTrips) addPdf('-planner.pdf', await (await import('./pdf/planner-copy')).plannerPdf(orders, options))
    },
    async carrier() {
      if (!hasTrips) return
      addPdf('-carrier.pdf', await (await import('./pdf/carrier-list')).carrierPdf(orders, removals, options))
      files[`${name}-carrier.csv`] = carrierCsv(removals)
    },
    async gpx() {
      if (hasTrips) Object.assign(files, (await import('./gpx')).routeFiles(days))
    },
  }
  for (const format of new Set(formats)) await writers[format]()
  const lateNotice = formats.includes('carrier') ? describeLate(removals) : undefined
  return { files, warnings: withoutRepeats(warnings), lateNotice }
}

function withOnly(orders: WorkOrders, only: ExportOptions['only']): WorkOrders {
  if (!only) return orders
  const weeks = orders.weeks.map((week) => ({
    ...week,
    days: week.days?.filter(({ date, crew }) => date === only.date && crew === only.crew),
    groups: [],
    firstSpread: undefined,
  }))
  return { ...orders, weeks }
}

function describeLate(removals: readonly Removal[]): Message | undefined {
  const late = removals.filter(({ isPast, isProvisional }) => isPast && !isProvisional)
  const hubs = [...new Set(late.map(({ site }) => site))].map(({ name }) => name)
  return hubs.length > 0 ? msg('carrier.late', { hubs: someOf(hubs) }) : undefined
}

/** Loads the largest writers, for a process that would otherwise idle until its plan is solved. */
export async function loadWriters(): Promise<void> {
  await Promise.all([import('./xlsx'), import('./pdf/document'), import('./pdf/crew-pages')])
}

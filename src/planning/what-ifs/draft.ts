import { addWeeks, dateOf, dayOf, weekOf, type IsoDate, type Week } from '../../model/calendar'
import { greatCircleKm, type Position } from '../../model/geography'
import { isOpenOn, type Network } from '../../model/network'
import { counted, InputError, listSome, nearestName } from '../../model/problems'
import { citeRules } from '../../model/rules'
import { kinds, MAX_MODULES } from '../../model/settings'
import { sum } from '../../model/statistics'
import type { HubRow, NetworkTables, RuleRow } from '../../model/tables'
import { describeShift, formatFactor, type Shift } from '../../model/shifts'
import { HUB_COSTS, USUAL, type Change, type ChangeOf, type WhatIf } from '../../model/what-if'

/** Hubs nearer than this count as equally near. */
const MIN_KM = 0.05

/** A network's tables while a what-if is made. Each method checks its change before it touches them, and says what it did. */
export class Draft {
  constructor(
    public tables: NetworkTables,
    private readonly real: Network,
    private readonly whatIf: WhatIf,
    private readonly firstWeek: Week,
  ) {}

  make(change: Change): string {
    switch (change.kind) {
      case 'demand':
        return this.scaleDemand(change)
      case 'new_hub':
        return this.addHub(change)
      case 'close_hub':
        return this.closeHub(change)
      case 'modules':
        return this.changeModules(change)
      case 'settings':
        return this.changeSettings(change)
      case 'costs':
        return this.scaleCosts(change)
      case 'hub':
        return this.changeHub(change)
      case 'staff':
        return this.setStaff(change)
    }
  }

  private scaleDemand({ factor, hub_id, cell, from, to }: ChangeOf<'demand'>): string {
    if (hub_id !== undefined) this.hub(hub_id, 'change the demand of')
    if (cell !== undefined && !this.cells().includes(cell))
      throw absent('cell', cell, 'change the demand of', this.cells())
    if (to !== undefined && to < this.firstWeek) {
      throw new InputError(`This change of demand ends on ${to}, before the first week to plan. Give it later dates.`)
    }
    return this.shift({ kind: 'scale', factor, hub_id, cell, from: this.firstDay(from), to })
  }

  private addHub({ kind: _kind, from, like, factor, take, neighbours, ...given }: ChangeOf<'new_hub'>): string {
    const { hub_id } = given
    if (
      [...this.tables.hubs.map((hub) => hub.hub_id), ...this.real.depots.map(({ id }) => id), ...this.cells()].includes(
        hub_id,
      )
    ) {
      throw new InputError(`The new hub's id "${hub_id}" is already in the network. Choose another.`)
    }
    const opens = this.firstDay(from)
    const guides =
      like === undefined ? this.neighboursOf(given, neighbours, opens, false) : [this.hub(like, 'model the new one on')]
    if (guides.some(({ closes }) => closes !== undefined && closes < opens)) {
      throw new InputError(
        `${this.nameOf(like!)} has closed by ${opens}, so it is no guide to demand. Choose another hub.`,
      )
    }
    checkLimits(given)
    this.fixDefaults()
    const cell = given.cell ?? byDistance(this.tables.hubs, given)[0].cell
    const modules = this.real.isStockKnown ? 0 : undefined
    this.tables = { ...this.tables, hubs: [...this.tables.hubs, { ...given, cell, opens, modules }] }
    const share = like === undefined ? (take ?? USUAL.take) : (factor ?? 1)
    const shares = guides.map((guide) => ({ hub_id: guide.hub_id, share }))
    const demand = this.shift({ kind: like === undefined ? 'take' : 'copy', hub_id, shares })
    return `A new hub opens on ${opens}, in cell ${cell}. ${demand}`
  }

  private closeHub({ hub_id, from, neighbours }: ChangeOf<'close_hub'>): string {
    const hub = this.hub(hub_id, 'close')
    const firstDay = this.firstDay(from)
    const closes = dateOf(dayOf(firstDay) - 1)
    if (!isOpenOn(hub, firstDay) || (hub.opens ?? closes) > closes) {
      throw new InputError(
        `${this.nameOf(hub_id)} cannot close on ${firstDay}, as it is not open until then, or is closed already.`,
      )
    }
    const heirs = this.neighboursOf(hub, neighbours, firstDay, true)
    const nearness = heirs.map((heir) => 1 / Math.max(MIN_KM, greatCircleKm(hub, heir)))
    const shares = heirs.map((heir, at) => ({ hub_id: heir.hub_id, share: nearness[at] / sum(nearness) }))
    this.replaceHub({ ...hub, closes, demand_to: undefined })
    const demand = this.shift({ kind: 'hand_over', hub_id, shares })
    const asking = this.rulesFrom(addWeeks(weekOf(closes), 1), hub_id).filter(({ min_modules }) => min_modules)
    const emptied = asking.length === 0 ? '' : ` It is emptied in spite of ${citeRules(asking)}.`
    return `${this.nameOf(hub_id)} is closed from ${firstDay}. ${demand}${emptied}`
  }

  private changeModules({ change, site = this.real.depots[0].id }: ChangeOf<'modules'>): string {
    const isDepot = this.real.depots.some(({ id }) => id === site)
    if (isDepot) this.fixDepots()
    const depot = this.tables.depots.find(({ depot_id }) => depot_id === site)
    const hub = depot ? undefined : this.hub(site, 'change the modules of', 'hub or depot')
    if (hub && !this.real.isStockKnown)
      throw new InputError('No hub has been counted yet, so change the modules at a depot.')
    const [name, held] = [this.nameOf(site), (depot ?? hub)?.modules ?? 0]
    const modules = held + change
    if (modules < 0 || modules > MAX_MODULES) {
      const remedy = change < 0 ? 'Take fewer, or take the rest from other sites' : 'Add fewer'
      throw new InputError(
        `${name} holds ${counted(held, 'module')}, so it cannot have ${amountOf(change)}. ${remedy}.`,
      )
    }
    if (hub) this.replaceHub({ ...hub, modules })
    else
      this.tables = {
        ...this.tables,
        depots: this.tables.depots.map((row) => (row === depot ? { ...row, modules } : row)),
      }
    return `${name} has ${amountOf(change)}: ${modules}, not ${held}.`
  }

  private changeSettings({ set }: ChangeOf<'settings'>): string {
    const given = Object.entries(set).filter(([, value]) => value !== undefined)
    const settings = { ...this.tables.settings, ...Object.fromEntries(given) }
    checkLimits({
      min_modules: settings.min_modules,
      max_modules: settings.max_modules ?? this.real.settings.max_modules,
    })
    this.tables = { ...this.tables, settings }
    const unreached = given.flatMap(([name]) => {
      const count = this.tables.hubs.filter((hub) => name in hub && hub[name as keyof HubRow] !== undefined).length
      if (count === 0) return []
      const remedy = HUB_COSTS.some((cost) => cost === name) ? ' A change of the costs at every hub would.' : ''
      return ` It does not reach the ${counted(count, 'hub')} with ${count === 1 ? 'its' : 'their'} own figure for ${name}.${remedy}`
    })
    return `${describeFigures(given, this.real.settings)}.${unreached.join('')}`
  }

  private scaleCosts({ cost, factor }: ChangeOf<'costs'>): string {
    const { hubs, settings } = this.tables
    const scaled = (amount: number): number => {
      const { data, error } = kinds.money.safeParse(Number((amount * factor).toPrecision(12)))
      if (error) throw new InputError(`That takes ${cost} too high: it must be ${error.issues[0].message}.`)
      return data
    }
    this.tables = {
      ...this.tables,
      settings: { ...settings, [cost]: scaled(settings[cost] ?? this.real.settings[cost]) },
      hubs: hubs.map((hub) => (hub[cost] === undefined ? hub : { ...hub, [cost]: scaled(hub[cost]) })),
    }
    return `${cost === 'holding_cost' ? 'The cost of keeping a module' : 'The price of overflow'} ${formatFactor(factor)} at every hub.`
  }

  private changeHub({ kind: _kind, hub_id, ...figures }: ChangeOf<'hub'>): string {
    const given = Object.entries(figures).filter(([, value]) => value !== undefined)
    const hub = { ...this.hub(hub_id, 'change'), ...Object.fromEntries(given) }
    checkLimits(hub)
    this.replaceHub(hub)
    const before = this.real.hubs.find(({ id }) => id === hub_id) ?? this.real.settings
    const limits = (['min_modules', 'max_modules'] as const).filter((limit) => figures[limit] !== undefined)
    const ruling = this.rulesFrom(this.firstWeek, hub_id).filter((rule) =>
      limits.some((limit) => rule[limit] !== undefined),
    )
    const overruled = ruling.length === 0 ? '' : ` That gives way to ${citeRules(ruling)}.`
    return `At ${this.nameOf(hub_id)}, ${describeFigures(given, before)}.${overruled}`
  }

  private setStaff({ place, staff }: ChangeOf<'staff'>): string {
    const isCell = this.cells().includes(place)
    if (!isCell) this.hub(place, 'staff', 'hub or cell')
    const hours = this.real.settings.period_hours
    const rows = Array.from({ length: (7 * 24) / hours }, (_, period) => {
      return { weekday: 1 + Math.floor((period * hours) / 24), hour: (period * hours) % 24, place, staff }
    })
    this.tables = { ...this.tables, roster: [...this.tables.roster.filter((row) => row.place !== place), ...rows] }
    const who = isCell
      ? `Cell ${place} has ${counted(staff, 'rider')}`
      : `${this.nameOf(place)} has ${counted(staff, 'courier')}`
    return `${who} in every period of the roster.`
  }

  private rulesFrom(week: Week, hubId: string): RuleRow[] {
    return this.tables.rules.filter(({ hub_id, to }) => hub_id === hubId && to >= week)
  }

  private firstDay(from: IsoDate | undefined): IsoDate {
    return from !== undefined && from > this.firstWeek ? from : this.firstWeek
  }

  private hub(id: string, purpose: string, noun = 'hub'): HubRow {
    const { hubs } = this.tables
    const hub = hubs.find(({ hub_id }) => hub_id === id)
    if (hub) return hub
    throw absent(
      noun,
      id,
      purpose,
      hubs.map(({ hub_id }) => hub_id),
    )
  }

  private cells(): string[] {
    return [...new Set([...this.real.cells.map(({ id }) => id), ...this.tables.hubs.flatMap(({ cell }) => cell ?? [])])]
  }

  private nameOf(id: string): string {
    return (
      (this.tables.hubs.find(({ hub_id }) => hub_id === id) ?? this.real.depots.find((depot) => depot.id === id))
        ?.name ?? id
    )
  }

  /** Heirs must outlast the what-if's other closures. A new hub takes only from hubs that were there before it. */
  private neighboursOf(
    hub: Position & { hub_id: string },
    wanted: number | string[] = USUAL.neighbours,
    day: IsoDate,
    areHeirs: boolean,
  ): HubRow[] {
    const isClosing = (id: string): boolean =>
      this.whatIf.changes.some(
        (change) => change.kind === 'close_hub' && change.hub_id === id && this.firstDay(change.from) <= day,
      )
    const serves = (other: HubRow): boolean =>
      other.hub_id !== hub.hub_id && isOpenOn(other, day) && !(areHeirs && isClosing(other.hub_id))
    if (typeof wanted !== 'number') {
      const named = [...new Set(wanted)].map((id) => this.hub(id, 'share parcels with'))
      const unfit = named.filter((other) => !serves(other)).map(({ hub_id }) => this.nameOf(hub_id))
      if (unfit.length > 0)
        throw new InputError(`Choose neighbours that are open on ${day}, which rules out ${listSome(unfit)}.`)
      return named
    }
    const candidates = this.tables.hubs.slice(0, areHeirs ? undefined : this.real.hubs.length).filter(serves)
    if (candidates.length === 0) throw new InputError(`No other hub is open on ${day} to share parcels with.`)
    return byDistance(candidates, hub).slice(0, wanted)
  }

  private replaceHub(hub: HubRow): void {
    this.tables = { ...this.tables, hubs: this.tables.hubs.map((row) => (row.hub_id === hub.hub_id ? hub : row)) }
  }

  /** A hub has one source of demand and one set of heirs, so any left from an earlier what-if gives way. */
  private shift(shift: Shift): string {
    const { settings } = this.tables
    const { name, by, date } = this.whatIf
    const isReplaced = ({ kind, hub_id }: Shift): boolean =>
      hub_id === shift.hub_id &&
      ![kind, shift.kind].includes('scale') &&
      (shift.kind !== 'hand_over' || kind === 'hand_over')
    const kept = (settings.demand_shifts ?? []).filter((earlier) => !isReplaced(earlier))
    this.tables = {
      ...this.tables,
      settings: { ...settings, demand_shifts: [...kept, { ...shift, by, date, note: name }] },
    }
    return describeShift(shift, (id) => this.nameOf(id))
  }

  /** Cells and a depot that were filled in by default depend on the hub list, and must not move when it grows. */
  private fixDefaults(): void {
    const hubs = this.tables.hubs.map((hub, index) => ({ ...hub, cell: hub.cell ?? this.real.hubs[index].cell }))
    this.tables = { ...this.tables, hubs }
    this.fixDepots()
  }

  private fixDepots(): void {
    if (this.tables.depots.length > 0) return
    const depots = this.real.depots.map(({ id, lat, lon, modules }) => ({ depot_id: id, lat, lon, modules }))
    this.tables = { ...this.tables, depots }
  }
}

function byDistance(hubs: readonly HubRow[], from: Position): HubRow[] {
  return hubs.toSorted((a, b) => greatCircleKm(from, a) - greatCircleKm(from, b))
}

function absent(noun: string, id: string, purpose: string, known: readonly string[]): InputError {
  const nearest = nearestName(id, known)
  const help = nearest ? `Choose another, such as "${nearest}", or` : 'Choose another, or'
  return new InputError(
    `The network has no ${noun} "${id}" to ${purpose}. It may have been deleted. ${help} remove this change.`,
  )
}

function checkLimits({ min_modules = 0, max_modules = Infinity }: Pick<HubRow, 'min_modules' | 'max_modules'>): void {
  if (min_modules <= max_modules) return
  throw new InputError(
    `That makes min_modules (${min_modules}) larger than max_modules (${max_modules}). Change one of them.`,
  )
}

function amountOf(change: number): string {
  return counted(Math.abs(change), `${change > 0 ? 'more' : 'fewer'} module`)
}

function describeFigures(figures: readonly [string, unknown][], before: object): string {
  const earlier = new Map<string, unknown>(Object.entries(before))
  return figures
    .map(
      ([name, value]) =>
        `${name}: ${String(value)}${earlier.get(name) === undefined ? '' : `, not ${String(earlier.get(name))}`}`,
    )
    .join('; ')
}

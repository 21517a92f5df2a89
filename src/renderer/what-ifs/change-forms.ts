/** The form for each kind of change: its fields, and the way from what was typed to a change and back. */
import type { NetworkDetails } from '../../api/networks'
import { FIXED_SETTINGS, USUAL, type Change, type ChangeKind, type ChangeOf } from '../../model/what-if'
import { POSITION_FIELDS } from '../data/position-fields'
import { siteChoices } from '../data/site-choices'
import { formatDate, type Choice, type FieldSpec } from '../ui'
import { settingLabels } from './change-words'

export type Values = Readonly<Record<string, string | number | undefined>>

export interface FormContext {
  readonly network: NetworkDetails
  /** The what-if's other changes, whose new hubs this one may name. */
  readonly others: readonly Change[]
  readonly firstWeek: string
  readonly hubId: string | null
}

export interface ChangeForm {
  readonly fields: Readonly<Record<string, FieldSpec>>
  readonly initial: Values
  /** The fields to show for what has been typed so far, in order. By default, all as they are. */
  readonly shown?: (values: Values) => Readonly<Record<string, Partial<FieldSpec>>>
  /** Unchecked. A field that is named in `percents` holds a share or a factor there, and a percentage here. */
  readonly toChange: (values: Values) => object
  readonly percents?: Readonly<Record<string, readonly [least: number, most: number]>>
}

type FormOf<Kind extends ChangeKind> = (context: FormContext, change?: ChangeOf<Kind>) => ChangeForm

const inPercent = (share: number): number => Number((100 * share).toFixed(6))
const asShare = (percent: Values[string], plus = 0): number => Number((plus + Number(percent) / 100).toFixed(8))

/** A choice whose hub has gone is still shown, so that the form never passes another off as it. */
function withCurrent(choices: Choice<string>[], current: string | undefined): Choice<string>[] {
  if (current === undefined || choices.some(({ value }) => value === current)) return choices
  return [{ value: current, label: `${current} (not in the network)` }, ...choices]
}

function hubChoices({ network, others }: FormContext, current?: string): Choice<string>[] {
  const added = others.flatMap((other) =>
    other.kind === 'new_hub' ? { id: other.hub_id, name: other.name ?? other.hub_id } : [],
  )
  return withCurrent(siteChoices([...network.layout.hubs, ...added]), current)
}

function cellChoices({ network }: FormContext, current?: string): Choice<string>[] {
  return withCurrent(
    network.layout.cells.map(({ id }) => ({ value: id, label: `Cell ${id}` })),
    current,
  )
}

const CHOOSE = { value: '', label: 'Choose…' }

function fromField({ firstWeek }: FormContext, label: string): FieldSpec {
  return { label, kind: 'date', help: `If blank, the first week planned: now ${formatDate(firstWeek)}.` }
}

function ownFigures({ network }: FormContext): Record<string, FieldSpec> {
  const { currency } = network.layout.settings
  return {
    min_modules: { label: 'At least', unit: 'modules' },
    max_modules: { label: 'Room for', unit: 'modules' },
    holding_cost: { label: 'A module costs', unit: `${currency} a week` },
    consignment_cost: { label: 'A module’s worth of overflow costs', unit: `${currency} a period` },
  }
}

const demand: FormOf<'demand'> = (context, change) => {
  const hubId = change ? change.hub_id : (context.hubId ?? undefined)
  const prefixed = (prefix: string, choices: Choice<string>[]): Choice<string>[] =>
    choices.map(({ value, label }) => ({ value: prefix + value, label }))
  const places = [
    ...prefixed('cell:', cellChoices(context, change?.cell)),
    ...prefixed('hub:', hubChoices(context, hubId)),
  ]
  return {
    fields: {
      place: { label: 'Where', options: [{ value: '', label: 'Every hub' }, ...places] },
      factor: { label: 'Change in parcels', unit: '%', help: 'Such as 20 for more, or -10 for fewer.' },
      from: fromField(context, 'First day'),
      to: { label: 'Last day', kind: 'date', help: 'If blank, it goes on.' },
    },
    initial: {
      ...change,
      place: hubId !== undefined ? `hub:${hubId}` : change?.cell && `cell:${change.cell}`,
      factor: change && inPercent(change.factor - 1),
    },
    percents: { factor: [-100, 10_000] },
    toChange: ({ place = '', factor, from, to }) => {
      const [, kind, id] = /^(hub|cell):(.*)$/s.exec(`${place}`) ?? []
      return { factor: asShare(factor, 1), from, to, ...(kind && { [kind === 'hub' ? 'hub_id' : 'cell']: id }) }
    },
  }
}

/** A list of neighbours can come only through the API, and stays while the field is left blank. */
const countOf = (neighbours: number | string[] = USUAL.neighbours): number | undefined =>
  typeof neighbours === 'number' ? neighbours : undefined

const newHub: FormOf<'new_hub'> = (context, change) => {
  const taken = new Set(hubChoices(context).map(({ value }) => value))
  let number = 1
  while (taken.has(`NEW${number}`)) number++
  const { kind: _kind, ...given } = change ?? {}
  const fields = {
    name: { label: 'Name' },
    hub_id: { label: 'Id', help: 'As in the carrier’s exports.' },
    ...POSITION_FIELDS,
    like: {
      label: 'Its parcels',
      options: [
        { value: '', label: 'From its neighbours' },
        ...hubChoices(context, change?.like).map(({ value, label }) => ({ value, label: `Extra, like ${label}` })),
      ],
    },
    from: fromField(context, 'First day open'),
    take: { label: 'It takes', unit: '% of each one’s parcels' },
    neighbours: { label: 'From the nearest', unit: 'hubs' },
    factor: { label: 'It has', unit: '% of that hub’s parcels' },
    max_modules: {
      ...ownFigures(context).max_modules,
      placeholder: `${context.network.layout.settings.max_modules} (default)`,
    },
  }
  return {
    fields,
    initial: {
      hub_id: `NEW${number}`,
      ...given,
      take: inPercent(change?.take ?? USUAL.take),
      factor: inPercent(change?.factor ?? 1),
      neighbours: countOf(change?.neighbours),
    },
    shown: ({ like }) => {
      const hidden = like === undefined ? ['factor'] : ['take', 'neighbours']
      return Object.fromEntries(Object.entries(fields).filter(([name]) => !hidden.includes(name)))
    },
    percents: { take: [1, 100], factor: [1, 10_000] },
    toChange: ({ take, factor, neighbours, ...rest }) => ({
      ...given,
      ...rest,
      factor: rest.like === undefined ? undefined : asShare(factor),
      take: rest.like === undefined ? asShare(take) : undefined,
      neighbours: rest.like === undefined ? (neighbours ?? change?.neighbours) : undefined,
    }),
  }
}

const closeHub: FormOf<'close_hub'> = (context, change) => ({
  fields: {
    hub_id: { label: 'Hub', options: [CHOOSE, ...hubChoices(context, change?.hub_id)] },
    from: fromField(context, 'First day closed'),
    neighbours: { label: 'Its parcels go to the nearest', unit: 'hubs', help: 'The nearer a hub, the more it gets.' },
  },
  initial: { hub_id: context.hubId ?? undefined, ...change, neighbours: countOf(change?.neighbours) },
  toChange: ({ neighbours, ...rest }) => ({ ...rest, neighbours: neighbours ?? change?.neighbours }),
})

const modules: FormOf<'modules'> = (context, change) => {
  const { depots } = context.network.layout
  return {
    fields: {
      change: {
        label: 'Change',
        unit: 'modules',
        help: 'Such as 10 for more, or -5 for fewer. Their price is not counted.',
      },
      site: { label: 'At', options: withCurrent([...siteChoices(depots), ...hubChoices(context)], change?.site) },
    },
    initial: { site: depots[0].id, ...change },
    toChange: (values) => values,
  }
}

/** The usual questions come first. */
const FIRST_SETTINGS = ['pooling_km', 'holding_cost', 'relocation_fixed_cost', 'consignment_cost', 'staffing_buffer']

const settings: FormOf<'settings'> = ({ network }, change) => {
  const labels = settingLabels(network.layout.settings)
  const names = [...new Set([...FIRST_SETTINGS, ...labels.keys()])].filter(
    (name) => !FIXED_SETTINGS.includes(name) && labels.get(name)?.unit !== undefined,
  )
  const now = new Map<unknown, unknown>(Object.entries(network.layout.settings))
  const [[first, value] = [names[0]], ...rest] = Object.entries(change?.set ?? {})
  return {
    fields: {
      setting: {
        label: 'Setting',
        options: withCurrent(
          names.map((name) => ({ value: name, label: labels.get(name)!.label })),
          first,
        ),
      },
      set: { label: 'New value', kind: 'number' },
    },
    initial: { setting: first, set: value as number | undefined },
    shown: ({ setting }) => {
      const { unit, help = '' } = labels.get(`${setting}`) ?? {}
      return {
        setting: {},
        set: { unit, help: `It is ${(now.get(setting) as number | undefined) ?? 'not set'} now. ${help}` },
      }
    },
    toChange: ({ setting, set }) => ({ set: { ...Object.fromEntries(rest), [`${setting}`]: set ?? NaN } }),
  }
}

const costs: FormOf<'costs'> = (_, change) => ({
  fields: {
    cost: {
      label: 'Cost',
      options: [
        { value: 'holding_cost', label: 'Keeping a module' },
        { value: 'consignment_cost', label: 'Overflow' },
      ],
    },
    factor: { label: 'Change', unit: '%', help: 'Such as 10 for dearer, or -10 for cheaper.' },
  },
  initial: { cost: change?.cost ?? 'holding_cost', factor: change && inPercent(change.factor - 1) },
  percents: { factor: [-100, 10_000] },
  toChange: ({ cost, factor }) => ({ cost, factor: asShare(factor, 1) }),
})

const hub: FormOf<'hub'> = (context, change) => {
  const figures = ownFigures(context)
  return {
    fields: { hub_id: { label: 'Hub', options: [CHOOSE, ...hubChoices(context, change?.hub_id)] }, ...figures },
    initial: { hub_id: context.hubId ?? undefined, ...change },
    shown: ({ hub_id }) => {
      const { hubs, settings: usual } = context.network.layout
      const now = new Map<string, unknown>(Object.entries(hubs.find(({ id }) => id === hub_id) ?? usual))
      const placeholders = Object.keys(figures).map((name) => [
        name,
        { placeholder: `${now.get(name) as number} (as now)` },
      ])
      return { hub_id: {}, ...Object.fromEntries(placeholders) }
    },
    toChange: (values) => values,
  }
}

const staff: FormOf<'staff'> = (context, change) => {
  const whose = (who: string, choices: Choice<string>[]): Choice<string>[] =>
    choices.map(({ value, label }) => ({ value, label: `${label}: ${who}` }))
  const places = [...whose('riders', cellChoices(context)), ...whose('couriers', hubChoices(context))]
  return {
    fields: {
      place: { label: 'Where', options: [CHOOSE, ...withCurrent(places, change?.place)] },
      staff: {
        label: 'Staff',
        unit: 'in every period',
        help: 'Time that their ordinary work leaves goes to diverting parcels.',
      },
    },
    initial: { place: context.hubId ?? undefined, ...change },
    toChange: (values) => values,
  }
}

const FORMS: { [Kind in ChangeKind]: FormOf<Kind> } = {
  demand,
  new_hub: newHub,
  close_hub: closeHub,
  modules,
  settings,
  costs,
  hub,
  staff,
}

export function changeForm(kind: ChangeKind, context: FormContext, change?: Change): ChangeForm {
  return FORMS[kind](context, change as never)
}

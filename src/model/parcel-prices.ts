/** A risk target is found and kept in prices for a module and a period. The app's screens and reports give them for a parcel and a day. */
import { money, msg, type Code, type Message } from './message'
import { toScreen, type Scale } from './planner-units'
import type { TradeOff } from './trade-offs'

const PRICED: readonly Code[] = [
  'risk-target.step',
  'risk-target.met',
  'risk-target.present-price',
  'risk-target.missed',
]

export function withParcelPrice(message: Message, scale: Scale): Message {
  if (!PRICED.includes(message.code)) return message
  const price = toScreen('consignment_cost', Number(message.values.price), scale)
  return { ...message, values: { ...message.values, price } }
}

export function inParcelPrices(tradeOff: TradeOff, scale: Scale): TradeOff {
  if (tradeOff.study !== 'risk-target') return tradeOff
  const shown = (price: unknown): number => toScreen('consignment_cost', Number(price), scale)
  const ownPrice = money(shown(tradeOff.own_price), tradeOff.currency)
  return {
    ...tradeOff,
    headlines: tradeOff.headlines
      .filter(({ code }) => code !== 'risk-target.per-parcel')
      .map((headline) => withParcelPrice(headline, scale)),
    notes: tradeOff.notes.map((note) =>
      note.code === 'risk-target.note.cost' ? { ...note, values: { price: ownPrice } } : note,
    ),
    points: tradeOff.points.map((point) => ({ ...point, price: shown(point.price) })),
    tables: tradeOff.tables.map((table) => ({
      ...table,
      columns: table.columns.map((column) =>
        column.key === 'price' ? { ...column, label: msg('why-ui.parcel-price'), decimals: 2 } : column,
      ),
      rows: table.rows.map((row) => ({ ...row, price: shown(row.price) })),
    })),
  }
}

/**
 * Finds the column that says which carrier a row comes from. Sources add up, so one that is wrongly taken would count
 * overlapping exports twice.
 */
import type { SheetValue } from '../../model/sheet-text'
import { bestOf, type Assignment } from './assignment'
import { isNumber, isWrittenTime, type SheetColumn } from './column'
import { senseOf } from './headings'
import { phraseTest } from './step-words'

/** A column with more different words than this names drivers, shops or batches. */
export const MAX_SOURCES = 30

const saysCarrier = phraseTest(`carrier*, haulier, forwarder, shipping company, delivery company, courier company,
  logistics provider, shipping provider, lsp, dienstleister*, paketdienst*, versanddienstleister, frachtfuhrer, spediteur,
  kep, transporteur, transportista, transportadora, paqueteria, vettore, trasportatore, vervoerder, przewoznik, dopravce,
  prepravce, transportor, перевозчик, 承运商, 快递公司, 配送業者, 運送会社, 택배사`)
const saysSource =
  phraseTest(`=source, =data source, =source system, =provider, =service provider, =quelle, =datenquelle,
  =anbieter, =prestataire, =fuente, =fonte, =bron, =zrodlo, =источник, =来源`)
/** These are as often people, or the hub's owner. */
const maySayCarrier =
  phraseTest(`courier, kurier, corriere, koerier, zusteller, operator, operateur, operador, partner, company,
  firma, network, shipper`)
export const isBrand =
  phraseTest(`dhl, dpd, ups, gls, fedex, tnt, hermes, evri, yodel, inpost, usps, amazon, royal mail, parcelforce,
  postnl, bpost, postnord, posti, bring, colissimo, chronopost, la poste, mondial relay, correos, seur, mrw, ctt, poste italiane,
  brt, sda, poczta*, packeta, zasilkovna, ppl, omniva, purolator, canada post, auspost, yamato, sagawa, cdek, 顺丰`)
/** How a row was recorded, or which export it came in. */
const isChannel =
  phraseTest(`api, app, web, manual*, manuell, scan*, import*, export*, upload*, batch*, system, auto*, mobile,
  terminal, kiosk, device, sensor, edi, ftp, sftp, portal, backfill, live, estimate*, actual, csv, tsv, xls, xlsx, ods, txt,
  json, file*, sheet*, report*, week*, kw, email, phone, online, driver*`)

const isNoCarrier = (value: SheetValue): boolean =>
  !isBrand(String(value)) &&
  (isNumber(value) ||
    isWrittenTime(value) ||
    isChannel(String(value)) ||
    /\d{4}|\.\w{3,4}$|^k?w\d+$/i.test(String(value)))

export const isCoverage = (column: SheetColumn): boolean => column.isNamed('covers_from') || column.isNamed('covers_to')

/** 0 for a column that is none. */
export function sourceScore(column: SheetColumn, columns: readonly SheetColumn[]): number {
  const words = [...new Set(column.values)]
  // The clean form, as hubshift writes it.
  if (column.isNamed('source') && columns.some(isCoverage)) return 4
  if (words.length === 0 || words.length > MAX_SOURCES) return 0
  const hasBrands = words.filter((word) => isBrand(String(word))).length >= words.length / 2
  const rest = column.written.split(/[\s_.-]+|(?<=\p{Ll})(?=\p{Lu})/u).filter((word) => !saysCarrier(word))
  const isNameOnly = rest.every((word) => {
    const { meanings, unknownWords } = senseOf(word)
    const isOfPhrase = /^(?:shipping|company|courier|logistics|provider)$/i.test(word)
    return (
      isOfPhrase || (unknownWords === 0 && meanings.every((one) => ['name', 'id', 'parcel', 'delivery'].includes(one)))
    )
  })
  if (saysCarrier(column.written) && isNameOnly) {
    // "Carrier reference" and "Carrier ID" may head the parcels' numbers.
    return column.means('id') && !hasBrands && column.shareDistinct > 0.3 ? 0 : 3
  }
  if (saysSource(column.written)) return words.some(isNoCarrier) ? 0 : 2
  return maySayCarrier(column.written) && hasBrands && !column.means('hub', 'other', 'type') ? 1 : 0
}

export function guessSource(found: Assignment): void {
  found.offer(
    'source',
    bestOf(found.free, (column) => sourceScore(column, found.columns)),
    'heading',
  )
}

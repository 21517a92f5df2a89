/** Positions in the links that map sites give out. */

const LINK = /^(?:https?:\/\/|www\.|maps\.|goo\.gl\/)\S/i
const MAP_SITE = /maps|mapy\.|openstreetmap|osm\.org|waze\.com|g\.page/i
const DEGREES = String.raw`(-?\d{1,3}\.\d+)`
const form = (source: string): RegExp => new RegExp(source.replaceAll('%', DEGREES), 'i')

/** Each gives the latitude and then the longitude, the surest first. */
const PLACES = [
  // Google's last pair is the place; earlier ones are those looked at before it.
  String.raw`^.*!3d%!4d%`,
  String.raw`[?&]mlat=%&mlon=%`,
  String.raw`[?&](?:q|query|destination|daddr|coordinate|marker|sp|to)=(?:loc:|point\.|ll\.)?%[,_][+ ]*%`,
  String.raw`/(?:place|search)/%,[+ ]*%`,
  String.raw`(?:apple|waze)\.com/.*[?&]ll=%,%`,
  // A view that names no place, and is close enough to have been centred on one.
  String.raw`/maps/@%,%,(?:1[6-9]|2\d)[.\d]*z`,
  String.raw`org/#map=(?:1[6-9]|2\d)/%/%`,
].map(form)
/** Yandex writes the longitude first. */
const LONGITUDE_FIRST = form(String.raw`yandex\..*[?&](?:pt|poi\[point\]|whatshere\[point\])=%,%`)
const MAX_LENGTH = 4000

export function isMapLink(text: string): boolean {
  return LINK.test(text) && MAP_SITE.test(text)
}

/** Undefined for a shortened link, and for one that holds only the centre of the view around a place. */
export function placeInLink(link: string): { lat: number; lon: number } | undefined {
  const text = link
    .slice(0, MAX_LENGTH)
    .replace(/%(2[0-9a-f]|3[ad]|5[bd])/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
  const [, lon, lat] = LONGITUDE_FIRST.exec(text) ?? []
  if (lon !== undefined) return { lat: Number(lat), lon: Number(lon) }
  const found = PLACES.map((place) => place.exec(text)).find(Boolean)
  return found ? { lat: Number(found[1]), lon: Number(found[2]) } : undefined
}

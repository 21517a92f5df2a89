/** The placemarks of a KML file, as Google Earth, My Maps and GIS programs write them. */
import sax from 'sax'
import { LIMITS, megabytes, refusal } from '../../model/limits'
import { msg } from '../../model/message'
import { InputError } from '../../model/problems'
import { sheetsOfRecords } from './records'
import type { Sheet } from './sheet'

const OWN_FIELDS = ['name', 'address']
const OTHER_SHAPES = ['LineString', 'Polygon', 'Track', 'Model']

/** Each folder, which My Maps calls a layer, is a sheet. */
export function openKml(file: string, texts: () => AsyncIterable<string>): Promise<Sheet[]> {
  return sheetsOfRecords(file, async (visit) => {
    const parser = sax.parser(true)
    const open: { tag: string; name?: string }[] = []
    let fields: Map<string, string> | undefined
    let [text, isWanted] = ['', true]
    parser.onerror = (error) => {
      throw error
    }
    parser.ontext = parser.oncdata = (more) => {
      if ((text += more).length > LIMITS.jsonBytes)
        throw refusal(file, msg('container.record-too-long', { limit: megabytes(LIMITS.jsonBytes) }))
    }
    parser.onopentag = ({ name, attributes }) => {
      const tag = name.replace(/^.*:/, '')
      open.push({ tag, name: attributes.name as string | undefined })
      text = ''
      if (tag === 'Placemark') fields = new Map(['name', 'lat', 'lon'].map((field) => [field, '']))
    }
    parser.onclosetag = () => {
      const { tag, name } = open.pop()!
      const outer = open.at(-1)
      if (!fields) {
        if (tag === 'name' && outer) outer.name = text.trim()
      } else if (tag === 'Placemark') {
        isWanted &&= visit(open.findLast((element) => element.tag === 'Folder')?.name ?? '', fields)
        fields = undefined
      } else if (tag === 'coordinates' && outer?.tag === 'Point') {
        const [lon, lat = ''] = text.split(',').map((part) => part.trim())
        fields.set('lat', lat).set('lon', lon)
      } else if (OTHER_SHAPES.includes(tag) && fields.get('lat') === '') {
        fields.set('lat', tag).set('lon', tag)
      } else {
        const isOwn = outer?.tag === 'Placemark' && OWN_FIELDS.includes(tag)
        const field = isOwn ? tag : tag === 'SimpleData' ? name : tag === 'value' ? outer?.name : undefined
        if (field && !fields.get(field) && !/^l(?:at|on)$/.test(field)) fields.set(field, text.trim())
      }
    }
    try {
      for await (const more of texts()) {
        parser.write(more)
        if (!isWanted) return
      }
      parser.close()
    } catch (error) {
      throw error instanceof InputError ? error : refusal(file, msg('container.bad-syntax', { kind: 'KML' }))
    }
  })
}

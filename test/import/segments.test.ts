import { expect, test } from 'vitest'
import { openBytes } from '../../src/import/sheets/source'
import { SEGMENT_BYTES } from '../../src/import/tables/clean-scenarios/segments'
import { readCleanScenarios } from '../../src/import/tables/scenario-bytes'

const hubIds = Array.from({ length: 10 }, (_, hub) => `${'H'.repeat(200)}${hub}`)
const rowAt = (at) => `${Math.floor(at / 10)},2027-01-04T08:00,${hubIds[at % 10]},${at + 1}`

test.each([
  ['LF', '\n'],
  ['CRLF', '\r\n'],
])(
  'a row is read once wherever its %s falls about the edge of a segment, and however the file ends',
  async (_, end) => {
    const before = Math.floor(SEGMENT_BYTES / (rowAt(9999).length + 2))
    const rows = Array.from({ length: before + 2 }, (_row, at) => rowAt(at))
    const opening = rows.slice(0, before).join(end) + end
    for (let shift = -3; shift <= 3; shift++) {
      // Blank lines put the end of the next row `shift` bytes past the edge.
      const toEdge = opening + '\n'.repeat(SEGMENT_BYTES + shift - opening.length - rows[before].length) + rows[before]
      for (const ending of ['', end, end + end, end + rows.at(-1), end + end + rows.at(-1) + end]) {
        const bytes = Buffer.from(`scenario,hour,hub_id,volume_m3${end}${toEdge}${ending}`)
        const source = await openBytes({ bytes, name: 'scenarios.csv' })
        const read = await readCleanScenarios(source, { hubIds, periodHours: 1 })
        const count = ending.trim() ? before + 2 : before + 1
        const { volumeM3 } = read.scenarios.weeks[0]
        const label = `shift ${shift}, an ending of ${ending.length} bytes`
        expect(read.rows, label).toBe(count)
        expect(
          volumeM3.findIndex((volume, at) => volume !== (at < count ? at + 1 : 0)),
          label,
        ).toBe(-1)
      }
    }
  },
)

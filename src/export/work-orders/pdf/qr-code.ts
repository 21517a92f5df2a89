import { encode } from 'uqr'
import { degreesEast, type Position } from '../../../model/geography'
import type { Picture } from './table'
import { INK } from './typesetter'

/** In points. A square is then about 0.5 mm wide, which survives an office printer. */
const SIDE = 46
/** The white squares around a code that a reader needs. */
const BORDER = 3

/** A `geo:` URI (RFC 5870), which a phone opens in its own map app, with no web address to visit. */
export function positionCode({ lat, lon }: Position): Picture {
  const uri = `geo:${lat.toFixed(5)},${degreesEast(lon, 0).toFixed(5)}`
  const { data, size } = encode(uri, { ecc: 'M', border: BORDER })
  const square = SIDE / size
  return {
    side: SIDE,
    draw(pdf, { x, y }) {
      data.forEach((row, down) =>
        row.forEach((isDark, across) => isDark && pdf.rect(x + across * square, y + down * square, square, square)),
      )
      pdf.fill(INK.black)
    },
  }
}

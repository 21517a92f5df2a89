import { tabulateVolumes, type BaseTables } from './base-tables'
import type { CellWeek } from './cell-week'
import { tabulateDoors } from './door-tables'

export function tabulateBase(cellWeek: CellWeek): BaseTables {
  return cellWeek.doors ? tabulateDoors(cellWeek) : tabulateVolumes(cellWeek)
}

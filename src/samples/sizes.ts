export const CITY_SIZES = ['A', 'B', 'C', 'D', 'E'] as const
export type CitySize = (typeof CITY_SIZES)[number]

export interface CityScale {
  readonly hubs: number
  readonly cells: number
  readonly areaKm2: number
  /** The paper's benchmark over 8 weeks and 100 scenarios: static capacity in modules, and relocation potential. */
  readonly paper: { readonly staticModules: number; readonly relocationPotential: number }
  /** Parcels an hour at an average hub. Fitted to the paper's static capacity. */
  readonly parcelsPerHour: number
  /** How strong the monthly and weekly seasons are. Fitted to the paper's relocation potential. */
  readonly seasonStrength: number
}

/** The five instances of Faugère, Klibi, White and Montreuil. */
export const CITY_SCALES: Readonly<Record<CitySize, CityScale>> = {
  A: scale(39, 1, 24.2, [189, 0.0793], [46.8, 0.6]),
  B: scale(54, 2, 42.1, [245, 0.0872], [43.4, 0.65]),
  C: scale(138, 4, 66, [618, 0.0758], [42.7, 0.45]),
  D: scale(421, 10, 178.4, [1820, 0.0729], [41.3, 0.47]),
  E: scale(838, 20, 410, [3818, 0.0925], [42.7, 1]),
}

function scale(
  hubs: number,
  cells: number,
  areaKm2: number,
  [staticModules, relocationPotential]: [number, number],
  [parcelsPerHour, seasonStrength]: [number, number],
): CityScale {
  return { hubs, cells, areaKm2, paper: { staticModules, relocationPotential }, parcelsPerHour, seasonStrength }
}

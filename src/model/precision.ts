/** Amounts that are too small to show, which messages therefore treat as none. */

export const HALF_A_CENT = 0.005

export const MIN_PARCELS = 0.05

/** A canvas cannot use CSS variables, so the map reads its colours from them before it paints. */
const NAMES = [
  'ground',
  'land',
  'border',
  'base',
  'ink',
  'faint-ink',
  'neutral',
  'gains',
  'loses',
  'risk-low',
  'risk-some',
  'risk-high',
  'move',
  'link',
] as const

export type Palette = Readonly<Record<(typeof NAMES)[number] | 'font', string>>

export function paletteOf(element: Element): Palette {
  const style = getComputedStyle(element)
  const colours = NAMES.map((name) => [name, style.getPropertyValue(`--map-${name}`)])
  return { ...Object.fromEntries(colours), font: style.fontFamily } as Palette
}

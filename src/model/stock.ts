/** Why a site's stock changed. `assumed` is a figure that nobody gave; `undone` takes back an import's. */
export type StockChangeKind =
  'opening' | 'assumed' | 'counted' | 'moved' | 'bought' | 'broken' | 'repaired' | 'scrapped' | 'undone'

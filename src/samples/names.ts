/** Invented names for the generated cities. None has a comma or a quote, so CSV files need no quoting. */
import type { Random } from '../demand/forecast/random'

const words = (text: string): string[] => text.trim().split(/\s+/)

/** As many as the largest city has cells. Their first three letters differ, and start each hub's id. */
export const DISTRICTS = words(`
  Oldmarket Harbourside Kingsmead Northgate Fernhill Saltings Millbrook Westmoor Copperfield Larkrise
  Ashvale Brightwell Dunmore Eastwick Glenholm Ivybridge Ravensby Thornwood Uplands Vinegrove`)

const STEMS = words(`
  Acorn Alder Amber Anchor Apple Archer Aspen Baker Barley Beacon Beech Bell Birch Bramble Brewer Bridge Canal Candle
  Castle Cedar Chapel Cherry Clover Cooper Coral Crane Dove Draper Elm Falcon Ferry Finch Flint Forge Foundry Fountain
  Garnet Granary Hawthorn Hazel Heather Heron Holly Juniper Kestrel Kiln Lantern Laurel Lilac Linden Magnolia Maple
  Mariner Mason Meadow Mulberry Myrtle Oak Olive Orchard Otter Pear Pepper Pine Plover Poplar Potter Quarry Quince Reed
  Robin Rope Rowan Saddler Saffron Sage Sparrow Spindle Spring Swan Tanner Thistle Tower Violet Walnut Weaver Willow Wren`)

const WAYS = words('Street Road Lane Avenue Row Way Terrace Parade Walk Close Crescent Square')

export const LAND_USES = ['homes', 'offices', 'shops'] as const
export type LandUse = (typeof LAND_USES)[number]

const PLACES: Readonly<Record<LandUse, readonly string[]>> = {
  homes: words('Court Gardens Green Library Park School Flats Surgery Commons Heights Lodge'),
  offices: words('Works Exchange Station Studios Campus House Wharf Plaza Mill Chambers Yard'),
  shops: words('Market Arcade Pharmacy Grocer Bakery Corner Cinema Laundry Bookshop Stores Cross'),
}

/** Returns a function that gives each hub a name and an address that no other has. */
export function namer(random: Random): (use: LandUse, cell: number) => { name: string; address: string } {
  const taken = new Set<string>()
  return (use, cell) => {
    for (;;) {
      const stem = random.pick(STEMS)
      const name = `${stem} ${random.pick(PLACES[use])}`
      const address = `${1 + random.below(180)} ${stem} ${random.pick(WAYS)} ${DISTRICTS[cell]}`
      if (taken.has(name) || taken.has(address)) continue
      taken.add(name).add(address)
      return { name, address }
    }
  }
}

/** The first sheet of a case's workbook. */
export const GUIDE: readonly (readonly [sheet: string, text: string])[] = [
  [
    'All sheets',
    'This workbook is one network for hubshift. Fill in hubs, and either history or scenarios; any other sheet may stay ' +
      "empty. Columns with a blue heading are required. Keep the sheets' names. Times are the depot's wall clock.",
  ],
  [
    'hubs',
    'A row for each hub. lat and lon are degrees. modules is the stock today, and a blank is 0; if you do not know the ' +
      'stock, delete that column. cell groups hubs that share riders. opens and closes are dates. demand_to is the hub ' +
      "that takes this one's parcels while it is closed, and like is the hub whose demand a new one will resemble. " +
      'Blank limits and costs follow the settings.',
  ],
  ['cells', "A cell's area in km², and the position of its local hub. Otherwise both are worked out from its hubs."],
  ['depots', 'Where spare modules are kept, and how many are there today.'],
  [
    'roster',
    'Staff on duty: couriers at a hub, or riders in a cell. weekday runs from 1 (Monday) to 7, and hour is the start of ' +
      'the period, from 0 to 23.',
  ],
  [
    'rules',
    'Other limits for a hub, in every week that the dates from and to touch. Equal limits pin its stock, and a maximum ' +
      'of 0 empties it.',
  ],
  ['distances', 'Km by road between two hubs or depots. A row serves both ways, unless the way back has its own.'],
  [
    'events',
    'Promotions, holidays and closures: demand is multiplied by factor on those dates, at one hub, in one cell, or ' +
      'everywhere if both are blank.',
  ],
  [
    'settings',
    'Enter a value only where it should differ from the one under "if blank". Where plans are made from a history, a ' +
      'blank period_hours, consignment_cost, tail_weeks, min_slack_min or country is worked out instead, and each plan lists it.',
  ],
  [
    'history 1',
    'A row for each parcel: when it arrived and when it left (blank if it is still inside). direction is pickup or ' +
      "delivery. Or paste a carrier's export over this sheet, headings and all. Further exports go on sheets named " +
      'history 2, history 3 and so on; where they overlap, a parcel counts once.',
  ],
  [
    'scenarios',
    'Only if you make your own forecast: the stops and the volume in m³ for each scenario, period and hub. If this ' +
      'sheet has rows, plans use it and not the history.',
  ],
]

/** The planner's words for our tables, their fields, and the shapes of a carrier's export. */
import type { FileShape, TableName } from '../../model/import-mapping'

export const TABLE_LABELS: Record<TableName, string> = {
  history: 'Parcel history',
  hubs: 'Hubs',
  depots: 'Depots',
  cells: 'Cells',
  roster: 'Roster',
  rules: 'Rules',
  distances: 'Road distances',
  events: 'Events',
  scenarios: 'Demand scenarios',
}

export const SHAPE_LABELS: Record<FileShape, string> = {
  stays: 'A row per parcel, in and out',
  scans: 'A row per scan',
  counts: 'A row per hub and time',
  wide: 'A table of hubs by time',
}

const FIELD_LABELS = new Map(
  Object.entries({
    hub_id: 'Hub',
    depot_id: 'Depot',
    lat: 'Latitude',
    lon: 'Longitude',
    position: 'Both coordinates',
    min_modules: 'Fewest modules',
    max_modules: 'Most modules',
    holding_cost: 'Module cost a week',
    consignment_cost: 'Overflow cost',
    stop_density: 'Stops per km²',
    opens: 'First day open',
    closes: 'Last day open',
    demand_to: 'Parcels go to, once closed',
    like: 'Demand is like',
    area_km2: 'Area in km²',
    arrived: 'Put in',
    arrived_time: 'Put in: time of day',
    left: 'Taken out',
    left_time: 'Taken out: time of day',
    hour: 'Time',
    date: 'Date',
    direction: 'Pickup or delivery',
    size: 'Parcel size',
    volume_m3: 'Volume in m³',
    place: 'Hub or cell',
    km: 'Distance in km',
    by: 'Entered by',
  }),
)

export function fieldLabel(field: string): string {
  return FIELD_LABELS.get(field) ?? field.charAt(0).toUpperCase() + field.slice(1).replaceAll('_', ' ')
}

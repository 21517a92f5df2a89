import type { Layout } from '../../api/networks'

/** A hub's name by its id. One that has been deleted goes by its id. */
export function hubNamer({ hubs }: Layout): (hubId: string) => string {
  const names = new Map(hubs.map(({ id, name }) => [id, name]))
  return (hubId) => names.get(hubId) ?? hubId
}

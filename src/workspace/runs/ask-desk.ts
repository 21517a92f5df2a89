import type { Context } from '../service/context'

export const desksOf = ({ jobs }: Context): Context['jobs']['planning'] => jobs.planning

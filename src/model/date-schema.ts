import { z } from 'zod'
import { isIsoDate } from './calendar'

const error = 'a date such as 2027-01-04'

export const dateSchema = z.string({ error }).refine(isIsoDate, { error })

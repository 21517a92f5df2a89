/** Imported before any schema is built: zod would try `new Function`, which the content security policy forbids. */
import { z } from 'zod'

z.config({ jitless: true })

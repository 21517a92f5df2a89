// Kills the app at seeded moments of its work. Any workspace that is left damaged, or with half a change, throws.
import { canTrace, killDuring, KINDS_OF_WORK } from '../../scripts/workspaces/kills.mjs'

const KILLS_EACH = 25

export default async function kills({ scratch }) {
  if (!canTrace) console.log('strace is not installed, so every moment is a time, and few will be inside a commit.')
  const rows = []
  for (const [index, kind] of KINDS_OF_WORK.entries()) {
    const { kills: made } = await killDuring(kind, { scratch, count: KILLS_EACH, seed: 100 + index })
    const count = (isMeant) => made.filter(isMeant).length
    const [all, none] = ['all', 'none'].map((state) => count(({ holds }) => holds === state))
    rows.push({
      name: `${KILLS_EACH} kills during ${kind}, ${count(({ wasHalfWritten }) => wasHalfWritten)} with the file half written`,
      measured: `${all} hold all, ${none} none`,
      target: 'sound, with all or none',
      met: all + none === KILLS_EACH,
    })
  }
  return rows
}

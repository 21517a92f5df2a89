import { flawOf, prepareForColleague } from '../store/copies'
import { explainRefusal } from '../store/refusals'

/** Reads a copy of a workspace from end to end, which would hold up the main process. Gives its flaw, if it has one. */
export function checkCopyJob(request: { path: string; isForColleague?: boolean }): ReturnType<typeof flawOf> {
  const { path, isForColleague } = request
  try {
    const flaw = flawOf(path)
    if (!flaw && isForColleague) prepareForColleague(path)
    return flaw
  } catch (error) {
    throw explainRefusal(error, path, 'check')
  }
}

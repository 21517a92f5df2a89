/** The model's words for input and its faults, for the command line, which may not import the model itself. */
export { isIsoDate, weekOf } from '../model/calendar'
export { counted, describeProblem, InputError, listSome, type Problem } from '../model/problems'
export { parseSettings, type GivenSettings } from '../model/settings'

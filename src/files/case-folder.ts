/** A case is one network with its demand: a folder of tables, or one workbook. */
export { isFileOf } from './cases/case-source'
export type { CaseToWrite, ScenarioSource } from './cases/clean-rows'
export { readCase, type Case, type CaseOptions } from './cases/read-case'
export { caseFiles, refuseExistingCase, scenariosCsv, writeCase, writeScenarios } from './cases/write-case'

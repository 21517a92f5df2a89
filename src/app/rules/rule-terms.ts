/** The words of rules, for the command line, which may not import the model itself. */
export { NO_END, NO_START, type HubRule, type Rule } from '../../model/rules'
export { describeRulesCost } from '../../model/rules-cost'
export { MOST_MODULES } from '../../model/settings'
export { signedToday } from '../../model/signature'

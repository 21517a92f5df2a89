export {
  unavailable as getBacktest,
  unavailable as getDemandOverview,
  unavailable as getPlaceDemand,
  unavailable as getWeekReview,
} from '../service/unavailable'

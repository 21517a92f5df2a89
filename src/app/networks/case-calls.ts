export {
  unavailable as importCase,
  unavailable as exportCase,
  unavailable as exportTemplate,
} from '../service/unavailable'

export { unavailable as previewImport } from '../service/unavailable'

export * from '../../drawing/ticks'

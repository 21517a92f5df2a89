/** Whether supplies can reach demands through arcs with lower and upper bounds. Dinic's method, on small networks. */
export class FlowNetwork {
  /** Arcs come in pairs, so `arc ^ 1` is the way back. */
  private readonly heads: number[] = []
  private readonly room: number[] = []
  private readonly arcsOf: number[][] = []
  private readonly supply: number[] = []

  /** A negative supply is a demand. */
  node(supply = 0): number {
    this.arcsOf.push([])
    return this.supply.push(supply) - 1
  }

  arc(from: number, to: number, least: number, most: number): void {
    this.supply[from] -= least
    this.supply[to] += least
    this.arcsOf[from].push(this.heads.push(to) - 1)
    this.arcsOf[to].push(this.heads.push(from) - 1)
    this.room.push(most - least, 0)
  }

  /** Changes the capacities, so it can be called only once. */
  isFeasible(): boolean {
    const [source, sink] = [this.node(), this.node()]
    let unsent = 0
    this.supply.forEach((supply, node) => {
      if (supply > 0) this.arc(source, node, 0, supply)
      if (supply < 0) this.arc(node, sink, 0, -supply)
      unsent += Math.max(0, supply)
    })
    for (let depth = this.depthsFrom(source); depth[sink] > 0; depth = this.depthsFrom(source)) {
      const tried = new Int32Array(depth.length)
      const send = (node: number, most: number): number => {
        if (node === sink) return most
        for (const arcs = this.arcsOf[node]; tried[node] < arcs.length; tried[node]++) {
          const arc = arcs[tried[node]]
          if (this.room[arc] === 0 || depth[this.heads[arc]] !== depth[node] + 1) continue
          const sent = send(this.heads[arc], Math.min(most, this.room[arc]))
          if (sent === 0) continue
          this.room[arc] -= sent
          this.room[arc ^ 1] += sent
          return sent
        }
        return 0
      }
      for (let sent = send(source, Infinity); sent > 0; sent = send(source, Infinity)) unsent -= sent
    }
    return unsent === 0
  }

  /** Steps from the source along arcs with room, or −1. */
  private depthsFrom(source: number): Int32Array {
    const depth = new Int32Array(this.supply.length).fill(-1)
    depth[source] = 0
    const queue = [source]
    for (const node of queue) {
      for (const arc of this.arcsOf[node]) {
        if (this.room[arc] === 0 || depth[this.heads[arc]] >= 0) continue
        depth[this.heads[arc]] = depth[node] + 1
        queue.push(this.heads[arc])
      }
    }
    return depth
  }
}

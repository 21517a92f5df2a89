import { useSyncExternalStore } from 'react'

/** A value that lives outside React, so that any code can set it and any component can follow it. */
export class SharedState<Value> {
  private readonly listeners = new Set<() => void>()

  constructor(private value: Value) {}

  readonly get = (): Value => this.value

  set(value: Value): void {
    this.value = value
    for (const listener of this.listeners) listener()
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    return () => void this.listeners.delete(listener)
  }
}

export function useStore<Value>(store: SharedState<Value>): Value {
  return useSyncExternalStore(store.subscribe, store.get)
}

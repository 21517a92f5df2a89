/** All that the page can reach of the desktop app: the contract's calls, and its events. */
import { contextBridge, ipcRenderer } from 'electron'
import { CALL_CHANNEL, EVENT_CHANNEL, type Transport } from '../api/transport'

const bridge: Transport = {
  call: (name, request) => ipcRenderer.invoke(CALL_CHANNEL, name, request),
  listen: (onEvent) => void ipcRenderer.on(EVENT_CHANNEL, (_sender, event: string) => onEvent(event)),
}

contextBridge.exposeInMainWorld('hubshift', bridge)

// Runs sandboxed and isolated from the page, which gets these three functions and nothing else.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from './bridge';
import { CHANNELS } from './channels';

const listeners = new Set<{ name: string; listener(payload: never): void }>();

ipcRenderer.on(CHANNELS.event, (_event, name: string, payload) => {
  for (const entry of [...listeners]) if (entry.name === name) entry.listener(payload as never);
});

const bridge: Bridge = {
  call: (name, ...args) => ipcRenderer.invoke(CHANNELS.call, name, args[0]),
  on(name, listener) {
    const entry = { name, listener };
    listeners.add(entry);
    return () => void listeners.delete(entry);
  },
  // A File that the page made up has no path, so only what the analyst handed over gets through.
  drop: (files) =>
    ipcRenderer.invoke(CHANNELS.drop, files.map((file) => webUtils.getPathForFile(file)).filter(Boolean)),
};

contextBridge.exposeInMainWorld('streaklink', bridge);

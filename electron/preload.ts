// Runs sandboxed and isolated from the page, which gets these three functions and nothing else.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge, ShellState } from './bridge';
import { CHANNELS } from './channels';

const listeners = new Set<{ name: string; listener(payload: never): void }>();

/** The catalogue that the page has last heard of. Each call says so, since another may be open by its turn. */
let shownPath: string | undefined;

ipcRenderer.on(CHANNELS.event, (_event, name: string, payload) => {
  if (name === 'shell.changed') shownPath = (payload as ShellState).document?.path;
  for (const entry of [...listeners]) if (entry.name === name) entry.listener(payload as never);
});

const bridge: Bridge = {
  async call(name, ...args) {
    const reply = await ipcRenderer.invoke(CHANNELS.call, { name, args: args[0], shownPath });
    if (name === 'shell.state' && reply.ok) shownPath = (reply.value as ShellState).document?.path;
    return reply;
  },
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

/** The only IPC channels. The page reaches `drop` through the preload alone, and only with real files. */
export const CHANNELS = { call: 'streaklink:call', drop: 'streaklink:drop', event: 'streaklink:event' };

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { withoutNodeMode } from '../../build/runtime/electron';
import { provideVirtualDisplay } from '../../build/runtime/system';

/** A virtual display on Linux, so that tests look the same everywhere and never take the keyboard. */
export async function startDisplay() {
  const env = withoutNodeMode(process.env) as Record<string, string>;
  if (process.platform !== 'linux') return { env, stop() {} };
  provideVirtualDisplay();
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const stop = () => {
    process.off('exit', stop);
    server.kill();
  };
  process.on('exit', stop);
  const [number] = await once(server.stdout, 'data', { signal: AbortSignal.timeout(60_000) });
  delete env.WAYLAND_DISPLAY;
  return { env: { ...env, DISPLAY: `:${String(number).trim()}`, XDG_SESSION_TYPE: 'x11' }, stop };
}

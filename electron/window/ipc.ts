// The one door from the window into the main process.
import { isAbsolute } from 'node:path';
import { ipcMain, type BrowserWindow, type IpcMainInvokeEvent } from 'electron';
import { z } from 'zod';
import type { Reply } from '../../core/api/contract';
import { CLOSED } from '../../core/api/errors';
import { CHANNELS } from '../channels';
import { describeError, Refusal } from '../refusal';
import { ORIGIN } from './security';
import type { Shell } from '../shell/shell';
import { receiveDrop, SHELL_HANDLERS } from '../shell/calls';

function isFromPage(event: IpcMainInvokeEvent, window: BrowserWindow): boolean {
  return event.senderFrame === window.webContents.mainFrame && event.senderFrame.origin === ORIGIN;
}

function checked<Value>(schema: z.ZodType<Value>, value: unknown): Value {
  const parsed = schema.safeParse(value);
  if (!parsed.success) throw new Refusal(`The request is malformed. ${z.prettifyError(parsed.error)}`);
  return parsed.data;
}

const REQUEST = z.object({
  name: z.string().max(100),
  args: z.unknown().optional(),
  shownPath: z.string().optional(),
});

async function dispatch(
  shell: Shell,
  { name, args, shownPath }: z.infer<typeof REQUEST>,
): Promise<Reply<unknown>> {
  if (!Object.hasOwn(SHELL_HANDLERS, name)) {
    // A key pressed while another catalogue opens would decide whichever tracks have the same keys there.
    if (shownPath !== undefined && shownPath !== shell.documents.current?.path) return CLOSED;
    // The session checks the names and arguments of its own calls.
    return shell.documents.session().call(name, args);
  }
  const handler = SHELL_HANDLERS[name as keyof typeof SHELL_HANDLERS];
  return { ok: true, value: await handler.run(shell, checked<unknown>(handler.args, args) as never) };
}

export function serveWindow(shell: Shell): void {
  function handle(channel: string, answer: (...args: unknown[]) => Promise<Reply<unknown>>): void {
    ipcMain.handle(channel, async (event, ...args): Promise<Reply<unknown>> => {
      try {
        if (!isFromPage(event, shell.window)) throw new Refusal("Only the app's own page may make requests.");
        return await answer(...args);
      } catch (error) {
        return { ok: false, error: describeError(error) };
      }
    });
  }

  handle(CHANNELS.call, (request) => dispatch(shell, checked(REQUEST, request)));
  handle(CHANNELS.drop, async (paths) => ({
    ok: true,
    value: await receiveDrop(shell, checked(z.array(z.string().refine(isAbsolute)), paths)),
  }));
}

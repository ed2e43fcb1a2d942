// Runs in the app's page, so that the times leave out Playwright's round trips.
(() => {
  const PATIENCE_MS = 30_000;
  const frame = () => new Promise(requestAnimationFrame);
  const link = () => document.querySelector('[aria-label="Link under review"]');
  const heading = () => link()?.querySelector('h2').textContent;
  const hasEvidence = () => link()?.ariaBusy === 'false';

  /** Resolves when the frame in which the condition first holds has been painted. */
  async function painted(condition) {
    const deadline = performance.now() + PATIENCE_MS;
    do {
      await frame();
      if (performance.now() > deadline) throw new Error(`The window is stuck at: ${document.body.innerText}`);
    } while (!condition());
    await new Promise((resolve) => setTimeout(resolve));
    return performance.now();
  }

  let watching = false;
  let longestFrameMs = 0;

  globalThis.probe = {
    async openMs() {
      const began = performance.now();
      await globalThis.streaklink.call('document.open');
      return (await painted(hasEvidence)) - began;
    },

    async decideMs(key) {
      const before = heading();
      const began = performance.now();
      dispatchEvent(new KeyboardEvent('keydown', { key }));
      const next = (await painted(() => heading() !== before || document.querySelector('dialog'))) - began;
      if (document.querySelector('dialog')) throw new Error(document.querySelector('dialog').textContent);
      return { next, whole: hasEvidence() || !link() ? next : (await painted(hasEvidence)) - began };
    },

    async watchFrames() {
      watching = true;
      longestFrameMs = 0;
      for (let last = await frame(); watching;) {
        const now = await frame();
        longestFrameMs = Math.max(longestFrameMs, now - last);
        last = now;
      }
    },

    longestFrameMs() {
      watching = false;
      return longestFrameMs;
    },
  };
})();

// Debian's Chromium, or the browser that FIXVENUE_CHROMIUM names.
import { existsSync } from 'node:fs';

export const BROWSER =
  process.env.FIXVENUE_CHROMIUM ?? ['/usr/bin/chromium', '/usr/bin/chromium-browser'].find(existsSync);

export async function launchBrowser() {
  const { chromium } = await import('playwright-core');
  // No name resolves, so nothing can leave the machine.
  return chromium.launch({
    executablePath: BROWSER,
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}

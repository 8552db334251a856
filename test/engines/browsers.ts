/** Opens a page in a headless browser whose own traffic is switched off. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { servePage } from "./page-server.js";

export interface Tab {
  /** Settles when the browser or its page is gone. */
  readonly ended: Promise<unknown>;
  close(): Promise<void>;
}

export type Open = (executable: string, url: string, wide: boolean) => Promise<Tab>;

const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export async function openChromium(executablePath: string, url: string, wide: boolean): Promise<Tab> {
  const { chromium } = await import("playwright-core");
  const args = [...CHROMIUM_FLAGS, ...(wide ? ["--js-flags=--wasm-wide_arithmetic"] : [])];
  const browser = await chromium.launch({ executablePath, args });
  const page = await browser.newPage();
  const ended = new Promise((resolve, reject): void => {
    page.on("crash", resolve).on("close", resolve);
    page.goto(url, { waitUntil: "commit" }).catch(reject);
  });
  return { ended, close: () => browser.close() };
}

const FIREFOX_PREFERENCES = {
  // With no name resolved, no service that is missing below can reach a host either.
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "app.normandy.enabled": false,
  "app.update.auto": false,
  "browser.newtabpage.enabled": false,
  "browser.region.network.url": "",
  "browser.safebrowsing.downloads.enabled": false,
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "browser.search.update": false,
  "browser.shell.checkDefaultBrowser": false,
  "browser.startup.homepage_override.mstone": "ignore",
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.usage.uploadEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.getAddons.cache.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "toolkit.telemetry.enabled": false,
  "dom.ipc.processPrelaunch.enabled": false,
  "dom.max_script_run_time": 0,
  "privacy.reduceTimerPrecision": false,
};

export async function openFirefox(executable: string, url: string, wide: boolean): Promise<Tab> {
  const profile = mkdtempSync(join(tmpdir(), "limbsmith-firefox-"));
  const preferences = { ...FIREFOX_PREFERENCES, ...(wide && { "javascript.options.wasm_wide_arithmetic": true }) };
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);
  writeFileSync(join(profile, "user.js"), lines.join(""));
  const child = spawn(executable, ["--headless", "--no-remote", "--profile", profile, url], {
    stdio: "ignore",
    env: { ...process.env, HOME: profile, MOZ_CRASHREPORTER_DISABLE: "1", MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
  });
  const ended = once(child, "exit");
  return {
    ended,
    async close(): Promise<void> {
      child.kill();
      await ended;
      rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

/** Runs the folder's call.js in a page under this Content-Security-Policy, and gives its output. */
export async function runPage(
  open: (url: string) => Promise<Tab>,
  folder: string,
  policy: string,
  timeout: number,
): Promise<string> {
  const server = await servePage(folder, policy);
  let tab: Tab | undefined;
  try {
    tab = await open(server.url);
    const fail = (reason: string) => (): never => {
      throw new Error(reason);
    };
    return await Promise.race([
      server.output,
      tab.ended.then(fail("The browser closed before its page reported.")),
      once(AbortSignal.timeout(timeout), "abort").then(fail("The page did not report in time.")),
    ]);
  } finally {
    await tab?.close();
    server.close();
  }
}

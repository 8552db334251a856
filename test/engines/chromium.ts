import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";

const PAGE = '<!doctype html><title>limbsmith</title><script type="module" src="/main.js"></script>';

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

async function serve(folder: string, policy: string): Promise<Server> {
  const server = createServer(async (request, response): Promise<void> => {
    const { pathname } = new URL(request.url ?? "/", "http://127.0.0.1");
    const body = pathname === "/" ? PAGE : await readFile(join(folder, pathname)).catch(() => undefined);
    response.writeHead(body === undefined ? 404 : 200, {
      "Content-Type": `text/${pathname === "/" ? "html" : "javascript"}; charset=utf-8`,
      "Content-Security-Policy": policy,
      // An isolated page gets a finer `performance.now`.
      "Cross-Origin-Opener-Policy": "same-origin",
      "Cross-Origin-Embedder-Policy": "require-corp",
    });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

/**
 * Runs `main.js` as a page's script under this Content-Security-Policy, and gives the first line that it logs.
 * `page.evaluate` would not do, because the debugger's code is exempt from the policy.
 */
export async function runPage(
  executablePath: string,
  folder: string,
  policy: string,
  timeout: number,
): Promise<string> {
  const { chromium } = await import("playwright-core");
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  const server = await serve(folder, policy);
  try {
    const page = await browser.newPage();
    return await new Promise<string>((resolve, reject): void => {
      page
        .waitForEvent("console", { predicate: (message) => message.type() === "log", timeout })
        .then((message) => resolve(message.text()), reject);
      page.on("pageerror", reject);
      page.on("response", (response): void => {
        if (!response.ok() && response.request().resourceType() === "script")
          reject(new Error(`${response.url()} is missing`));
      });
      page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`, { waitUntil: "commit" }).catch(reject);
    });
  } finally {
    await browser.close();
    server.close();
  }
}

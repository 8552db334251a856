/** Serves a folder to one page on the loopback interface, and waits for the page's report. */
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";

/** The call runs as the page's own script, because a debugger's code is exempt from the Content-Security-Policy. */
const OWN_FILES: Readonly<Record<string, string>> = {
  "/": '<!doctype html><title>limbsmith</title><script type="module" src="/page.js"></script>',
  "/page.js": `const post = (path, body) => fetch(path, { method: "POST", body });
import("/call.js").then(
  ({ output }) => post("/output", output),
  (error) => post("/error", \`\${error}\\n\${error.stack}\`),
);`,
};

export interface PageServer {
  readonly url: string;
  /** The `output` that the folder's call.js exports. */
  readonly output: Promise<string>;
  close(): void;
}

export async function servePage(folder: string, policy: string): Promise<PageServer> {
  const server = createServer();
  const output = new Promise<string>((resolve, reject): void => {
    server.on("request", async (request, response): Promise<void> => {
      const { pathname } = new URL(request.url ?? "/", "http://127.0.0.1");
      if (request.method === "POST") {
        const report = await text(request);
        response.end();
        return pathname === "/output" ? resolve(report) : reject(new Error(report));
      }
      const body = OWN_FILES[pathname] ?? (await readFile(join(folder, pathname)).catch(() => undefined));
      response.writeHead(body === undefined ? 404 : 200, {
        "Content-Type": `text/${pathname === "/" ? "html" : "javascript"}; charset=utf-8`,
        "Content-Security-Policy": policy,
        // An isolated page gets a finer `performance.now`.
        "Cross-Origin-Opener-Policy": "same-origin",
        "Cross-Origin-Embedder-Policy": "require-corp",
      });
      response.end(body);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    output,
    close: () => server.close().closeAllConnections(),
  };
}

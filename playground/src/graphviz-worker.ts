// Lays out a graph. It is loaded only when a tree is drawn.

import { instance } from "@viz-js/viz";

const graphviz = instance();

addEventListener("message", async ({ data }: MessageEvent<string>) => {
  try {
    postMessage({ svg: (await graphviz).renderString(data, { format: "svg" }) });
  } catch (error) {
    postMessage({ error: String(error) });
  }
});

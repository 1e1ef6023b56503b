// A state as the fragment of a link: JSON, deflated with a checksum, in base64url. No server ever sees a fragment.

import { fromBase64, toBase64 } from "./base64";
import { parseState, type State } from "./state";

/** Names the form of what follows it. */
const PREFIX = "#1.";
/** The most characters that a link may inflate to. */
const LONGEST = 4 << 20;

export async function toFragment(state: State): Promise<string> {
  const deflated = new Blob([JSON.stringify(state)]).stream().pipeThrough(new CompressionStream("deflate"));
  return PREFIX + toBase64(new Uint8Array(await new Response(deflated).arrayBuffer()));
}

/** It throws if the link is damaged. */
export async function fromFragment(fragment: string): Promise<State> {
  if (!fragment.startsWith(PREFIX)) throw new Error("it is no link of the playground");
  const bytes = fromBase64(fragment.slice(PREFIX.length));
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const reader = inflated.pipeThrough(new TextDecoderStream()).getReader();
  let json = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    json += part.value;
    if (json.length > LONGEST) throw new Error("it is too large");
  }
  return parseState(json);
}

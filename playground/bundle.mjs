// The last step of `build`: gathers the examples, bundles the scripts, and writes dist/.

import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** Each folder of examples, with its heading in the list. */
const FOLDERS = {
  "papers-examples/crwl": "González-Moreno et al. 1999",
  "papers-examples/marin": "Marin 2000",
  "papers-examples/nakahara-middeldorp-ida": "Nakahara, Middeldorp and Ida 1995",
  "papers-examples/hanus-prehofer": "Hanus and Prehofer 1999",
  "papers-examples/marin-kutsia-dundua": "Marin, Kutsia and Dundua 2016",
  "papers-examples/errata": "Errors in the papers",
  "examples/programs": "Larger programs",
  "examples/refutations": "Goals with no solution",
};

/** The name and the text of each file with an extension. */
function filesOf(folder, extension) {
  const names = readdirSync(`../${folder}`).filter((name) => name.endsWith(extension));
  const stem = (name) => name.slice(0, -extension.length);
  names.sort((one, other) => stem(one).localeCompare(stem(other), "en", { numeric: true }));
  return names.map((name) => [name, readFileSync(`../${folder}/${name}`, "utf8")]);
}

const programs = Object.entries(FOLDERS).flatMap(([folder, group]) =>
  filesOf(folder, ".nar").map(([name, text]) => ({ path: `${folder}/${name}`, group, name, text })),
);
const calculi = Object.fromEntries(filesOf("examples/calculi", ".calc"));
writeFileSync("generated/examples.json", JSON.stringify({ programs, calculi }));

rmSync("dist", { recursive: true, force: true });
cpSync("static", "dist", { recursive: true });
cpSync("generated/narrowcert_bg.wasm", "dist/narrowcert.wasm");
await build({
  entryPoints: ["src/main.ts", "src/engine-worker.ts", "src/graphviz-worker.ts"],
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  legalComments: "eof",
});

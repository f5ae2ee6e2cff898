// SPDX-FileCopyrightText: 2026 The adafruit_sk6812 contributors
//
// SPDX-License-Identifier: MIT

// node with_ulab.mjs PACKAGE: imports program.mpy from this folder, in MicroPython with ulab.

import { readFileSync, readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";

const folder = process.argv[2];
const { loadMicroPython } = await import(pathToFileURL(`${folder}/micropython.mjs`));
const python = await loadMicroPython({ url: `${folder}/micropython-ulab.wasm`, heapsize: 64 << 20 });
for (const name of readdirSync(".")) {
  python.FS.writeFile(`/${name}`, readFileSync(name));
}
try {
  python.runPython("import program");
} catch (error) {
  console.error(error.message);
}

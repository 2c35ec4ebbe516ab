// The floor: Node reads the input and writes it again.
import { openSync, readSync, writeSync } from "node:fs";

const [, input, output] = process.argv.slice(2);
const [from, to, buffer] = [openSync(input, "r"), openSync(output, "w"), Buffer.allocUnsafe(1 << 18)];
for (let size = readSync(from, buffer); size > 0; size = readSync(from, buffer)) writeSync(to, buffer, 0, size);

import { concat } from "../bytes.js";
import type { RunOptions } from "../public-types.js";
import { outputSettings, portionOf, textTarget } from "../write/text-target.js";
import { type Mapping, Pump } from "./pump.js";

export function toMappedStream(mapping: Mapping, source: unknown, options: RunOptions = {}): ReadableStream<Uint8Array> {
  const { program } = mapping;
  const pump = new Pump<Uint8Array>(mapping, source, options, (take) =>
    textTarget(program, options.group, {
      settings: outputSettings(program, options),
      portion: portionOf(options),
      sink: (bytes) => take(concat([bytes])),
    }),
  );
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const chunks = await pump.pull();
        for (const chunk of chunks) controller.enqueue(chunk);
        if (chunks.length === 0) controller.close();
      },
      cancel: () => pump.close(),
    },
    { highWaterMark: 0 },
  );
}

/**
 * A TransformStream cannot pause inside one chunk, so a small gzip chunk could flood it.
 * This is a real one, as `pipeline()` demands, whose readable side is the mapped stream of what was written.
 */
export function toTransform(mapping: Mapping, options: RunOptions = {}): TransformStream<Uint8Array, Uint8Array> {
  const transform = new TransformStream<Uint8Array, Uint8Array>();
  return Object.defineProperty(transform, "readable", { value: toMappedStream(mapping, transform.readable, options) });
}

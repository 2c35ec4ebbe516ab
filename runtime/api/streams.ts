import { concat } from "../bytes.js";
import type { RunOptions } from "../public-types.js";
import { encodingSink } from "../write/encodings.js";
import { styleOf, textTarget } from "../write/text-target.js";
import { createPump, type Mapping } from "./pump.js";

export const toMappedStream = (mapping: Mapping, source: unknown, options: RunOptions = {}): ReadableStream<Uint8Array> => {
  const [pull, cancel] = createPump<Uint8Array>(mapping, source, options, (take) => {
    const style = styleOf(mapping[0], options);
    return textTarget(
      options.group,
      style,
      encodingSink(style, (bytes) => take(concat(bytes))),
    );
  });
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const chunks = await pull();
        if (chunks) for (const chunk of chunks) controller.enqueue(chunk);
        else controller.close();
      },
      cancel,
    },
    { highWaterMark: 0 },
  );
};

/**
 * A TransformStream cannot pause inside one chunk, so a small gzip chunk could flood it.
 * This is a real one, as `pipeline()` demands, whose readable side is the mapped stream of what was written.
 */
export const toTransform = (mapping: Mapping, options?: RunOptions): TransformStream<Uint8Array, Uint8Array> => {
  const transform = new TransformStream<Uint8Array, Uint8Array>();
  return Object.defineProperty(transform, "readable", { value: toMappedStream(mapping, transform.readable, options) });
};

import { concat } from "../base/bytes.js";
import type { Target } from "../contracts/formats.js";
import type { Transform } from "../public-types.js";
import { encodingSink } from "../write/encodings.js";
import { styleOf } from "../write/style.js";
import type { AnyRunOptions, WritingMapping } from "./mapping.js";
import { createPump } from "./pump.js";

export const toMappedStream = (
  mapping: WritingMapping,
  source: unknown,
  options: AnyRunOptions = {},
): ReadableStream<Uint8Array> => {
  function target(take: (bytes: Uint8Array) => void): Target {
    const style = styleOf(mapping.program, options.group, options);
    const sink = encodingSink(style, (bytes) => take(concat(bytes)));
    return mapping.program.write(options.group, style, sink);
  }
  const { pull, close } = createPump({ mapping, source, options, target });
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const chunks = await pull();
        if (chunks) for (const chunk of chunks) controller.enqueue(chunk);
        else controller.close();
      },
      cancel: close,
    },
    { highWaterMark: 0 },
  );
};

/**
 * A TransformStream cannot pause inside one chunk, so a small gzip chunk could flood it.
 * This is a real one, as `pipeline()` demands, whose readable side is the mapped stream of what was written.
 */
export const toTransform = (mapping: WritingMapping, options?: AnyRunOptions): Transform => {
  const transform = new TransformStream<Uint8Array, Uint8Array>({
    // A write settles before its chunk is mapped, and the writer may then reuse the buffer.
    transform: (chunk, controller) => controller.enqueue(chunk instanceof Uint8Array ? concat(chunk) : chunk),
  });
  return Object.defineProperty(transform, "readable", { value: toMappedStream(mapping, transform.readable, options) }) as Transform;
};

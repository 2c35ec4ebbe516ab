import { defineTransformer } from "../language/transformer.js";

export const chainTransformer = defineTransformer("chain", {
  description:
    "Runs several transformers in turn. A list may stand for it, so an anchor can hold a chain, and an alternative of `fallback` can have several steps.",
  examples: [
    {
      yaml: "{ fallback: [[trim, lookup: { values: { A: active } }], constant: other] }",
      rows: [
        [" A ", "active"],
        ["B", "other"],
      ],
    },
  ],
  analyse: ({ valueTransformers }, scope) => scope.chain(valueTransformers),
});

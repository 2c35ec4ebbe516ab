// The runtime is copied into projects whose TypeScript target may be ES2017, which has no literals such as 0n.

export const BIG_ZERO = /* @__PURE__ */ BigInt(0);
export const BIG_ONE = /* @__PURE__ */ BigInt(1);
export const BIG_TWO = /* @__PURE__ */ BigInt(2);
export const BIG_TEN = /* @__PURE__ */ BigInt(10);

export function bigPowerOfTen(exponent: number): bigint {
  return BIG_TEN ** BigInt(exponent);
}

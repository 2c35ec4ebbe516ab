// One seed always gives the same numbers.

let state = 0;

export function startFrom(value) {
  state = value;
}

export function below(limit) {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 0) % limit;
}

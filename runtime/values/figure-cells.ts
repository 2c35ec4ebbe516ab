// Figures from cells, and to them. A quotient that may never end is kept in a cell as a packed fraction, until it is written.

import { endlessResult, notFigure } from "../faults/catalogue/formulas.js";
import type { Fault, Place } from "../faults/fault.js";
import { ABSENT, byteLength, type Heap, type Value } from "../memory/heap.js";
import { appendAscii, isBlank } from "../memory/text.js";
import { LONGEST_NUMBER } from "./decimal.js";
import { Exact } from "./exact.js";
import { type NumberForm, NumberReader, NumberWriter } from "./exact-cells.js";
import type { Figure } from "./figures.js";
import { keysThatRead, numberSample } from "./number-advice.js";

// Neither first byte occurs in UTF-8. The first form is two doubles, as in simd/assembly/batch/numbers.ts, and the second is digits.
const SMALL_FRACTION = 0xfe;
const BIG_FRACTION = 0xfd;
const SMALL_FRACTION_BYTES = 17;

export function isPackedFraction(heap: Heap, value: Value): boolean {
  return byteLength(heap, value) > 0 && heap.bytes[heap.words[value]!]! >= BIG_FRACTION;
}

export function packFraction(heap: Heap, figure: Figure): Value {
  if (!figure) return ABSENT;
  if (figure.big) {
    heap.open();
    heap.appendByte(BIG_FRACTION);
    appendAscii(heap, `${figure.big.numerator}/${figure.big.denominator}`);
    return heap.close();
  }
  const start = heap.reserve(SMALL_FRACTION_BYTES);
  heap.bytes[start] = SMALL_FRACTION;
  heap.view.setFloat64(start + 1, figure.numerator, true);
  heap.view.setFloat64(start + 9, figure.denominator, true);
  return heap.seal(start + SMALL_FRACTION_BYTES);
}

function unpackFraction(heap: Heap, value: Value, into: Exact): Exact {
  const { view, words } = heap;
  const start = words[value]!;
  if (view.getUint8(start) === SMALL_FRACTION)
    return into.setSmall(view.getFloat64(start + 1, true), view.getFloat64(start + 9, true));
  const [numerator, denominator] = heap.read(start + 1, words[value + 1]!).split("/");
  return into.setFraction({ numerator: BigInt(numerator!), denominator: BigInt(denominator!) });
}

export class FigureReader extends NumberReader {
  override read(value: Value, place: Place): Exact {
    return isPackedFraction(this.heap, value) ? unpackFraction(this.heap, value, this.number) : super.read(value, place);
  }

  figure(value: Value, place: Place): Figure {
    return isBlank(this.heap, value) ? undefined : this.read(value, place);
  }

  protected override unreadable(text: string, form: NumberForm): Fault {
    if (text.length > LONGEST_NUMBER) return super.unreadable(text, form);
    const format = "point" in form ? { decimal: form.point } : form;
    return notFigure(text, numberSample(format), keysThatRead(text, format));
  }
}

export class FigureWriter extends NumberWriter {
  private readonly unpacked = new Exact();

  figure(figure: Figure, place: Place): Value {
    return figure ? this.write(figure, place) : ABSENT;
  }

  /** For a figure that comes straight from a reader, whose denominator tells how many digits it had. */
  asRead(figure: Figure, place: Place): Value {
    return figure ? this.write(figure, place, String(figure.big?.denominator ?? figure.denominator).length - 1) : ABSENT;
  }

  /** Makes digits of a packed fraction. Other values have theirs. */
  spell(value: Value, place: Place): Value {
    return isPackedFraction(this.heap, value) ? this.write(unpackFraction(this.heap, value, this.unpacked), place) : value;
  }

  protected override endless(start: string): Fault {
    return endlessResult(start);
  }
}

import { SLACK, type Value } from "../memory/heap.js";
import { MEMORY_HEX } from "../simd/batch-memory.built.js";
import type { Batch, ForRow, Texts } from "./batch.js";

/** The exports of simd/assembly/batch/memory.ts. */
interface MemoryKernels {
  recall(task: number, out: Texts, cells: Texts, memory: number): void;
  remember(task: number, recalled: Texts, cells: Texts, word: number, memory: number): void;
}

const HEAD_BYTES = 16;
const PLACES_BYTES = 4 << 13;
const ENTRIES_BYTES = 1 << 17;
const MOST_MEMORIES = 16;
/** A memory is given up once it has missed this often, and more often than not. */
const MOST_MISSES = 8192;

interface Memory {
  readonly address: number;
  /** The input that its entries are of. */
  input: number;
  asked: number;
  missed: number;
}

/** For a step without kernels that reads one cell, such as a date or a code. Most such columns repeat a few thousand values. */
export class BatchMemory {
  private readonly batch: Batch;
  private readonly kernels: MemoryKernels;
  private readonly memories = new Map<number, Memory>();

  constructor(batch: Batch) {
    this.batch = batch;
    this.kernels = batch.link(MEMORY_HEX);
  }

  /** Like the batch's `store`, but asks the row code only about cells that are new. */
  store(word: number, cells: Texts, forRow: ForRow<Value>): void {
    const { batch, kernels } = this;
    const memory = this.memoryOf(word);
    if (!memory || (memory.missed > MOST_MISSES && 2 * memory.missed > memory.asked)) {
      batch.store(word, undefined, forRow);
      return;
    }
    const recalled = batch.vector<Texts>();
    const before = batch.declined;
    kernels.recall(batch.task, recalled, cells, memory.address);
    batch.store(word, recalled, forRow);
    memory.asked += batch.count;
    memory.missed += batch.declined - before;
    if (batch.declined > before) kernels.remember(batch.task, recalled, cells, word, memory.address);
  }

  private memoryOf(word: number): Memory | undefined {
    const { memories, batch } = this;
    const { heap } = batch;
    if (!memories.has(word) && memories.size < MOST_MEMORIES)
      memories.set(word, {
        address: heap.allocate(HEAD_BYTES + PLACES_BYTES + ENTRIES_BYTES + SLACK),
        input: 0,
        asked: 0,
        missed: 0,
      });
    const memory = memories.get(word);
    if (!memory || memory.input === batch.inputs) return memory;
    const places = memory.address + HEAD_BYTES;
    const entries = places + PLACES_BYTES;
    heap.bytes.fill(0, places, entries);
    heap.words.set([places, entries, entries + ENTRIES_BYTES, 0], memory.address >> 2);
    return Object.assign(memory, { input: batch.inputs, asked: 0, missed: 0 });
  }
}

// What passes between a reader and the thread that runs the HDF5 library.
import type { MessagePort } from 'node:worker_threads';
import type { NumberType } from '../binary/bytes.js';

/** Numbers and short texts only. */
export type Attributes = Record<string, string | number[] | undefined>;

export interface Group {
  attributes: Attributes;
  children: Map<string, Group | Dataset>;
}

export interface Dataset {
  attributes: Attributes;
  path: string;
  shape: number[];
  /** Absent unless the values are numbers, or records of numbers of one type. */
  type?: NumberType;
  /** The names of a record's numbers, such as real and imag. */
  members?: string[];
  /** The value of a single short string. */
  text?: string;
  /** Inflated, of all values and of one chunk. */
  bytes: number;
  chunkBytes: number;
  /** Why the values cannot be read: the rest of a sentence about the dataset. */
  obstacle?: string;
}

export interface ThreadData {
  port: MessagePort;
  /** Counts the replies. */
  replies: Int32Array;
}

/** The file moves to the thread with each request, and back with the reply. Without a dataset it is listed. */
export interface Request {
  file: ArrayBuffer;
  dataset?: Dataset;
}

/** Little-endian numbers, or where the file holds them just so. */
export type Numbers = { buffer: ArrayBuffer; type: NumberType } | { offset: number };

export interface Reply {
  file: ArrayBuffer;
  outcome: { value: Group | Numbers } | { failure: string; otherFile?: string };
  /** The thread must be replaced. */
  isSpent: boolean;
}

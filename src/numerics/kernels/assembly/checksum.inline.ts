export const SPAN: usize = 300;

/** `ring` holds the last 512 words, and starts as zeros. */
export function slot(ring: usize, word: usize): usize {
  return ring + ((word & 511) << 4);
}

export function carried(source: usize, ring: usize, i: usize): v128 {
  const near = v128.xor(v128.load(slot(ring, i - 145)), v128.load(slot(ring, i - 183)));
  const far = v128.xor(v128.load(slot(ring, i - 211)), v128.load(slot(ring, i - SPAN)));
  return v128.xor(v128.xor(near, far), v128.load(source + (i << 4)));
}

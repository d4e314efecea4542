// A plan serves many solves. Whatever changes during one, such as a random stream, starts afresh with the next.
let solves = 0;

export function startSolve(): void {
  solves++;
}

/** State that is made anew when it is first wanted in a solve. */
export function perSolve<T>(make: () => T): () => T {
  let held: { solve: number; state: T } | undefined;
  return () => {
    if (held?.solve !== solves) held = { solve: solves, state: make() };
    return held.state;
  };
}

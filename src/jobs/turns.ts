/** Shares out a few places among owners. One owner may take all regular places, but never the guests' places. */
export class Turns {
  taken = 0;
  /** In the order in which they were last served. */
  private readonly owners = new Map<string, { held: number; waiting: (() => void)[] }>();

  constructor(
    private readonly places: number,
    private readonly guestPlaces: number,
  ) {}

  /** Resolves, when it is the owner's turn, to the function that gives the place back. */
  async take(owner: string): Promise<() => void> {
    const line = this.owners.get(owner) ?? { held: 0, waiting: [] };
    this.owners.set(owner, line);
    await new Promise<void>((admit) => {
      line.waiting.push(admit);
      this.admitNext();
    });
    return () => {
      this.taken--;
      this.owners.delete(owner);
      if (--line.held > 0 || line.waiting.length > 0) this.owners.set(owner, line);
      this.admitNext();
    };
  }

  private admitNext(): void {
    const [line] = [...this.owners.values()]
      .filter(({ waiting }) => waiting.length > 0)
      .sort((a, b) => a.held - b.held);
    if (!line || this.taken >= this.places + (line.held === 0 ? this.guestPlaces : 0)) return;
    this.taken++;
    line.held++;
    line.waiting.shift()!();
    this.admitNext();
  }
}

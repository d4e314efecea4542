/** The listeners of this process, by job. */
export class Watchers {
  private readonly listeners = new Map<string, Set<() => void>>();

  add(id: string, listener: () => void): () => void {
    const listeners = this.listeners.get(id) ?? new Set();
    this.listeners.set(id, listeners.add(listener));
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.listeners.delete(id);
    };
  }

  notify(id: string): void {
    for (const listener of this.listeners.get(id) ?? []) listener();
  }

  ids(): string[] {
    return [...this.listeners.keys()];
  }
}

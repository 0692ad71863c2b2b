/** Keeps the results of a pure function of text, and starts afresh when their keys have grown too long together. */
export class RecentResults<Result> {
  private readonly results = new Map<string, Result>();
  private characters = 0;

  constructor(private readonly mostCharacters: number) {}

  get(key: string, work: () => Result): Result {
    const known = this.results.get(key);
    if (known !== undefined) return known;
    const result = work();
    if ((this.characters += key.length) > this.mostCharacters) {
      this.results.clear();
      this.characters = key.length;
    }
    this.results.set(key, result);
    return result;
  }
}

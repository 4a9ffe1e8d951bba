/** Who wants which topic of which member. A change costs the same however many there are. */
export class Wishes<Wisher> {
  private readonly byMember = new Map<string, Map<string, Set<Wisher>>>();

  add(wisher: Wisher, member: string, topic: string): void {
    const topics = this.byMember.get(member) ?? new Map<string, Set<Wisher>>();
    this.byMember.set(member, topics.set(topic, (topics.get(topic) ?? new Set()).add(wisher)));
  }

  delete(wisher: Wisher, member: string, topic: string): void {
    const topics = this.byMember.get(member);
    const wishers = topics?.get(topic);
    if (wishers?.delete(wisher) && !wishers.size) topics?.delete(topic);
    if (!topics?.size) this.byMember.delete(member);
  }

  topicsOf(member: string): Iterable<string> {
    return this.byMember.get(member)?.keys() ?? [];
  }

  wishersOf(member: string, topic: string): ReadonlySet<Wisher> | undefined {
    return this.byMember.get(member)?.get(topic);
  }
}

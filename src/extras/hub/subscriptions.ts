/** Who wants which topic of which member. A change costs the same however many there are. */
export class Subscriptions<Subscriber> {
  private readonly byMember = new Map<string, Map<string, Set<Subscriber>>>();

  add(subscriber: Subscriber, member: string, topic: string): void {
    const topics = this.byMember.get(member) ?? new Map<string, Set<Subscriber>>();
    this.byMember.set(member, topics.set(topic, (topics.get(topic) ?? new Set()).add(subscriber)));
  }

  delete(subscriber: Subscriber, member: string, topic: string): void {
    const topics = this.byMember.get(member);
    const subscribers = topics?.get(topic);
    if (subscribers?.delete(subscriber) && !subscribers.size) topics?.delete(topic);
    if (!topics?.size) this.byMember.delete(member);
  }

  topicsOf(member: string): Iterable<string> {
    return this.byMember.get(member)?.keys() ?? [];
  }

  subscribersOf(member: string, topic: string): ReadonlySet<Subscriber> | undefined {
    return this.byMember.get(member)?.get(topic);
  }
}

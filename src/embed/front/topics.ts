import { isString } from '../../base/kinds';
import { warn } from '../../base/report';
import { normalizeName } from '../names';
import type { WidgetDefinition } from '../definition';

// The site trusts these to come from us.
const OUR_EVENTS = ['ready', 'error', 'open', 'close'];

const isTopic = (topic: unknown): topic is string => isString(topic) && !OUR_EVENTS.includes(normalizeName(topic));

/** The topics that may cross from the guest to the site. */
export const topicsOf = ({ events }: WidgetDefinition): string[] => [...new Set([events].flat().filter(isTopic))];

/** Earlier releases ignored this key, so a bad value only warns. */
export function checkTopics(name: string, { events }: WidgetDefinition): void {
  if (events && ![events].flat().every(isTopic))
    warn(`"widgets.${name}.events" takes a list of topics, none of them ${OUR_EVENTS.join(', ')}`);
}

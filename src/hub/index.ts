export { joinHub, type HubClient } from './client';
export { Hub, type HubOptions, type HubRequest, type Outcome } from './hub';

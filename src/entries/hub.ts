export { joinHub, type HubClient } from '../extras/hub/client';
export { Hub, type HubOptions, type HubRequest, type Outcome } from '../extras/hub/hub';

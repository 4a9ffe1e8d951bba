/* `xdm-sdk/testing`: stand-ins for unit tests, which need no browser. */
export { fakeHost, type FakeHost, type FakeHostOptions } from '../testing/fake-host';
export { fakeSdk, type FakeSdk, type FakeSdkOptions } from '../testing/fake-sdk';

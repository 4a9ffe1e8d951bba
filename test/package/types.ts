// Compiled against the installed package. Each @ts-expect-error is something that must not compile.
import { defineSdk, Peer, portTransport, Rpc, transfer, type Remote, type Size, type Transport } from 'xdm-sdk';
import { guard } from 'xdm-sdk/guard';
import * as guestEntry from 'xdm-sdk/guest';
import * as hostEntry from 'xdm-sdk/host';
import { Hub, joinHub } from 'xdm-sdk/hub';
import { useHost, useWidget } from 'xdm-sdk/react';
import { reflect } from 'xdm-sdk/reflect';
import { socketTransport } from 'xdm-sdk/transports';
import * as vue from 'xdm-sdk/vue';
import { z } from 'zod';

type Exactly<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...mismatch: Exactly<Actual, Expected> extends true ? [] : [never]): void;
};

interface Api {
  add(a: number, b: number): number;
  greet(who: { name: string }): Promise<string>;
  ping(): void;
  optional?(flag?: boolean): boolean;
  cart: { items: string[]; total(): { amount: number; at: Date } };
  counter(): { next(): number; later: Promise<string> };
  ticks(): AsyncGenerator<number>;
  version: string;
}

const rpc = new Rpc<Api>({ remote: 'https://w.acme.example', container: '#box', props: { style: { height: 1 } } });

typeOf(rpc.remote.add(1, 2)).is<Promise<number>>();
typeOf(rpc.remote.greet({ name: 'a' })).is<Promise<string>>();
typeOf(rpc.remote.optional()).is<Promise<boolean>>();
typeOf(await rpc.remote.cart.total()).is<{ amount: number; at: Date }>();
typeOf((await rpc.remote.counter()).next()).is<Promise<number>>();
typeOf(await rpc.remote.ticks()).is<AsyncIterableIterator<number>>();
typeOf(rpc.call('add', [1, 2], { timeout: 5 })).is<Promise<number>>();
typeOf(rpc.call('greet', { name: 'a' })).is<Promise<string>>();
typeOf(rpc.call('ping')).is<Promise<void>>();
typeOf((await rpc.call('cart.total')).at).is<Date>();
typeOf((await rpc.remote.resizeIframe({ height: 1 })).height).is<Size['height']>();
typeOf(transfer(new Uint8Array(1))).is<Uint8Array<ArrayBuffer>>();
rpc.on('resize', (size) => typeOf(size.height).is<number | undefined>());
rpc.notify('add', [1, 2]);
export const remote: Remote<Api> = rpc.remote;

// @ts-expect-error an argument of the wrong type
rpc.remote.add('1', 2);
// @ts-expect-error no such method
rpc.remote.missing();
// @ts-expect-error data is not callable from afar
export const version = rpc.remote.version;
// @ts-expect-error nor are an array's methods
rpc.remote.cart.items.push('a');
// @ts-expect-error no such name
rpc.call('cart.missing');
// @ts-expect-error missing params
rpc.notify('add');
// @ts-expect-error named params of the wrong shape
rpc.call('greet', { nome: 'a' });
// @ts-expect-error no such event
rpc.on('ready', () => {});
// @ts-expect-error no such option
new Rpc({ remoet: 'https://w.acme.example' });
// @ts-expect-error the host's data is unknown until checked
export const id = rpc.data.id;

type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
interface Store {
  read(): Json;
  rows(): { list: Json[]; pair: [string, () => number]; frozen: readonly Date[] };
  get(key: string): string;
  get(keys: string[]): string[];
  get(key: number, fallback: boolean): Promise<boolean>;
  first<Item>(items: Item[]): Item;
  folder(): FileSystemDirectoryHandle;
}
const store = new Peer<Store>(portTransport(self as never, { channel: 'store' }), { connectTimeout: 5000 });
export const json: Json[] = [await store.remote.read(), await store.call('read'), ...(await store.remote.rows()).list];
typeOf((await store.remote.rows()).pair).is<[string, () => Promise<number>]>();
typeOf((await store.remote.rows()).frozen).is<readonly Date[]>();
typeOf(store.remote.get('a')).is<Promise<string>>();
typeOf(store.remote.get(['a'])).is<Promise<string[]>>();
typeOf(store.remote.get(1, true)).is<Promise<boolean>>();
typeOf(store.remote.first([1])).is<Promise<unknown>>();
typeOf(await store.remote.folder()).is<FileSystemDirectoryHandle>();
// @ts-expect-error no overload takes this
store.remote.get(1);

const untyped = new Peer(portTransport(new Worker('worker.js')));
typeOf(untyped.remote.any.path(1)).is<Promise<unknown>>();
typeOf(untyped.call('any', { a: 1 })).is<Promise<unknown>>();
typeOf(new Rpc({}).remote.resizeIframe(1)).is<Promise<unknown>>();

const classic = new Rpc(
  { swf: 'old.swf' },
  {
    remote: { add: {}, notify: { namedParams: true } },
    local: {
      log(text: string, success: () => void) {
        success();
        return text;
      },
    },
  },
);
typeOf(classic.add(1, 2, () => {})).is<void>();
classic.notify({ a: 1 });
classic.destroy();
// @ts-expect-error an undeclared stub
classic.subtract(1, 2);
typeOf(new Rpc<Api, 'old'>({}, { remote: { old: {} } }).remote.ping()).is<Promise<void>>();

export const custom: Transport = { start: (link) => link.open(), send() {}, close() {} };
new Peer(socketTransport(new WebSocket('wss://acme.example')));
new Peer(portTransport(new MessageChannel().port1));

guard([z.string().transform(Number)], (amount) => typeOf(amount).is<number>());
// @ts-expect-error the method disagrees with its schema
guard([z.string()], (amount: number) => amount);

new Hub().add('typed', rpc);
new Hub().add('inline', new Rpc({ remote: '/' }));
joinHub(untyped);
typeOf(reflect(rpc).evaluate((n: number) => `${n}`, 1)).is<Promise<string>>();
typeOf((await defineSdk({ namespace: 'Acme' })<Api>('mount', 'reviews', '#box')).remote.ping()).is<Promise<void>>();
typeOf(useWidget<Api>({ remote: '/' }).rpc?.remote.add(1, 2)).is<Promise<number> | undefined>();
typeOf(useHost<Api>().state).is<'connecting' | 'open' | 'closed'>();
typeOf(vue.useHost<Api>().rpc.value?.remote.ping()).is<Promise<void> | undefined>();

export const widget: hostEntry.Rpc<Api> = new hostEntry.Rpc<Api>({ remote: '/', container: '#box' });
typeOf(new guestEntry.Rpc<Api>({ autoResize: true }).remote.ping()).is<Promise<void>>();
new Hub().add('of the host entry', widget);
// @ts-expect-error the host entry has no old wire
new hostEntry.Rpc({ remote: '/', legacy: true });
// @ts-expect-error nor a classic style
new hostEntry.Rpc({ remote: '/' }, { local: {} });
// @ts-expect-error the guest entry makes no frames
new guestEntry.Rpc({ remote: '/' });

import { Dialog, DialogPanel, Listbox, ListboxButton, ListboxOption, ListboxOptions } from '@headlessui/react';
import { useState } from 'react';
import { CARD, choose, FRUITS, show, Text } from './shared.jsx';

const COVER = { position: 'fixed', inset: 0 };

show({
  dialog() {
    const [isOpen, setOpen] = useState(false);
    return (
      <>
        <button onClick={() => setOpen(true)}>Open</button>
        <Dialog open={isOpen} onClose={setOpen} style={{ position: 'relative' }}>
          <div style={{ ...COVER, background: '#0006' }} />
          <div style={{ ...COVER, display: 'flex', alignItems: 'center', justifyContent: 'center' }}>
            <DialogPanel data-layer style={CARD}>
              <Text />
              <button onClick={() => setOpen(!choose())}>Last</button>
            </DialogPanel>
          </div>
        </Dialog>
      </>
    );
  },
  select: () => (
    <Listbox value={null} onChange={choose}>
      <ListboxButton>Open</ListboxButton>
      <ListboxOptions data-layer anchor="bottom start" style={CARD}>
        {FRUITS.map((name) => (
          <ListboxOption key={name} value={name} style={{ padding: 6 }}>
            {name}
          </ListboxOption>
        ))}
      </ListboxOptions>
    </Listbox>
  ),
});

// A site's own modal, with a trigger for each kind of overlay.
import { Dialog as HeadlessDialog, DialogPanel } from '@headlessui/react';
import { Dialog as MuiDialog } from '@mui/material';
import { Dialog } from 'radix-ui';
import { useState } from 'react';
import * as Aria from 'react-aria-components';
import { CARD, show } from './shared.jsx';

const triggers = ['modal', 'drawer', 'launcher'].map((mode) => (
  <button key={mode} id={mode} data-acme-open={mode}>
    {mode}
  </button>
));

show({
  native: () => <dialog ref={(dialog) => dialog?.showModal()}>{triggers}</dialog>,
  radix: () => (
    <Dialog.Root defaultOpen>
      <Dialog.Portal>
        <Dialog.Overlay style={{ position: 'fixed', inset: 0 }} />
        <Dialog.Content aria-describedby={undefined} style={{ ...CARD, position: 'fixed', top: 50 }}>
          <Dialog.Title>The site's own</Dialog.Title>
          {triggers}
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  ),
  headless() {
    const [isOpen, setOpen] = useState(true);
    return (
      <HeadlessDialog open={isOpen} onClose={setOpen}>
        <DialogPanel style={{ ...CARD, position: 'fixed', top: 50 }}>{triggers}</DialogPanel>
      </HeadlessDialog>
    );
  },
  aria: () => (
    <Aria.ModalOverlay defaultOpen isDismissable style={{ position: 'fixed', inset: 0 }}>
      <Aria.Modal style={CARD}>
        <Aria.Dialog aria-label="The site's own">{triggers}</Aria.Dialog>
      </Aria.Modal>
    </Aria.ModalOverlay>
  ),
  mui() {
    const [isOpen, setOpen] = useState(true);
    return (
      <MuiDialog open={isOpen} onClose={() => setOpen(false)}>
        {triggers}
      </MuiDialog>
    );
  },
});

import { Dialog, DropdownMenu, Popover, Select } from 'radix-ui';
import { useState } from 'react';
import { CARD, choose, FRUITS, show, Text } from './shared.jsx';

const ITEM = { padding: 6 };

function FruitSelect({ position, onOpenChange }) {
  return (
    <Select.Root onValueChange={choose} onOpenChange={onOpenChange}>
      <Select.Trigger>
        <Select.Value placeholder="Open" />
      </Select.Trigger>
      <Select.Portal>
        <Select.Content
          data-layer
          position={position}
          style={{ ...CARD, maxHeight: 'var(--radix-select-content-available-height)' }}
        >
          <Select.Viewport>
            {FRUITS.map((name) => (
              <Select.Item key={name} value={name} style={ITEM}>
                <Select.ItemText>{name}</Select.ItemText>
              </Select.Item>
            ))}
          </Select.Viewport>
        </Select.Content>
      </Select.Portal>
    </Select.Root>
  );
}

show({
  dialog: () => (
    <Dialog.Root>
      <style>
        {
          '.centred { position: fixed; top: 50%; left: 50%; transform: translate(-50%, -50%); max-height: 85vh; overflow: auto }'
        }
      </style>
      <Dialog.Trigger>Open</Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay style={{ position: 'fixed', inset: 0, background: '#0006' }} />
        <Dialog.Content data-layer className="centred" style={CARD} aria-describedby={undefined}>
          <Dialog.Title>Booking</Dialog.Title>
          <Text />
          <Dialog.Close onClick={choose}>Last</Dialog.Close>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  ),
  popover: () => (
    <Popover.Root>
      <Popover.Trigger>Open</Popover.Trigger>
      <Popover.Portal>
        <Popover.Content data-layer sideOffset={5} collisionPadding={10} style={CARD}>
          <Text />
          <Popover.Close onClick={choose}>Last</Popover.Close>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  ),
  menu: () => (
    <DropdownMenu.Root>
      <DropdownMenu.Trigger>Open</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content data-layer style={CARD}>
          {FRUITS.map((name) => (
            <DropdownMenu.Item key={name} onSelect={choose} style={ITEM}>
              {name}
            </DropdownMenu.Item>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  ),
  select: () => <FruitSelect />,
  'select beside a field error'() {
    const [isOpen, setOpen] = useState(false);
    return (
      <>
        <FruitSelect position="popper" onOpenChange={setOpen} />
        {isOpen && <p>The name is missing.</p>}
      </>
    );
  },
});

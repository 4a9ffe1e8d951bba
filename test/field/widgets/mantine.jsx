import '@mantine/core/styles.css';
import { Button, MantineProvider, Modal, Select } from '@mantine/core';
import { useState } from 'react';
import { choose, FRUITS, show, Text } from './shared.jsx';

show({
  dialog() {
    const [isOpen, setOpen] = useState(false);
    return (
      <MantineProvider>
        <Button onClick={() => setOpen(true)}>Open</Button>
        <Modal.Root opened={isOpen} onClose={() => setOpen(false)}>
          <Modal.Overlay />
          <Modal.Content data-layer>
            <Modal.Body>
              <Text />
              <Button onClick={() => setOpen(!choose())}>Last</Button>
            </Modal.Body>
          </Modal.Content>
        </Modal.Root>
      </MantineProvider>
    );
  },
  select: () => (
    <MantineProvider>
      <Select
        placeholder="Open"
        data={FRUITS.slice(3)}
        onChange={choose}
        attributes={{ dropdown: { 'data-layer': '' } }}
      />
    </MantineProvider>
  ),
});

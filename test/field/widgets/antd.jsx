import { Button, DatePicker, Dropdown, message, Modal, Select } from 'antd';
import { useState } from 'react';
import { choose, FRUITS, show, Text } from './shared.jsx';

const items = FRUITS.map((name) => ({ key: name, value: name, label: name }));

function Dialog() {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button onClick={() => setOpen(true)}>Open</Button>
      <Modal title="Booking" open={open} okText="Last" onOk={() => setOpen(!choose())}>
        <Text />
      </Modal>
    </>
  );
}

show(
  {
    select: () => <Select data-opener placeholder="Fruit" style={{ width: 200 }} options={items} onChange={choose} />,
    'date picker': () => <DatePicker placeholder="Open" onChange={choose} />,
    notice: () => (
      <Button
        onClick={() => message.error({ content: 'Last', duration: 0, onClick: () => choose() && message.destroy() })}
      >
        Open
      </Button>
    ),
    'menu on hover': () => (
      <Dropdown menu={{ items, onClick: choose }}>
        <Button>Open</Button>
      </Dropdown>
    ),
    dialog: Dialog,
  },
  {
    select: { layer: '.ant-select-dropdown', opener: '.ant-select' },
    'date picker': { layer: '.ant-picker-panel-container', last: '.ant-picker-cell' },
    notice: { layer: '.ant-message-notice' },
    'menu on hover': { layer: '.ant-dropdown-menu' },
    dialog: { layer: '.ant-modal-container' },
  },
);

import { Button, ComboBox, Input, ListBox, ListBoxItem, Popover, Select } from 'react-aria-components';
import { CARD, choose, FRUITS, show } from './shared.jsx';

const list = (
  <Popover data-layer style={{ ...CARD, overflow: 'auto' }}>
    <ListBox>
      {FRUITS.map((name) => (
        <ListBoxItem key={name} id={name} style={{ padding: 6 }}>
          {name}
        </ListBoxItem>
      ))}
    </ListBox>
  </Popover>
);

show({
  select: () => (
    <Select aria-label="Fruit" onSelectionChange={choose}>
      <Button>Open</Button>
      {list}
    </Select>
  ),
  autocomplete: () => (
    <ComboBox aria-label="Fruit" menuTrigger="focus" onSelectionChange={choose}>
      <Input placeholder="Open" />
      {list}
    </ComboBox>
  ),
});
